import { refuse } from "./dialogs.js";
import { on, parse, the } from "./dom.js";

export function watchForms() {
  on("submit", "form[enctype]", (form, event) => {
    event.preventDefault();
    void sendFiles(/** @type {HTMLFormElement} */ (form), event.submitter);
  });
  on("submit", "form.filters", (form, event) => {
    event.preventDefault();
    const given = [...new FormData(/** @type {HTMLFormElement} */ (form))].filter(([, value]) => value !== "");
    location.search = String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
  });
  on("click", "[data-adds-row]", (button) => addRow(the("tbody", HTMLElement, button.parentElement ?? document)));
  on("click", "[data-copies]", (button) => {
    getSelection()?.selectAllChildren(the(`#${button.dataset.copies}`, HTMLElement));
    // Only a secure page has a clipboard; elsewhere the text is left selected.
    void navigator.clipboard?.writeText(String(getSelection())).then(() => (button.textContent = "Copied"));
  });
  watchDrops();
}

/**
 * Sends a form without leaving the page. Gives the page that came back, or null if there is none to show.
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 */
export async function send(form, button, body = new FormData(form, button)) {
  const name = String(body.get("form"));
  // The server would refuse it unread, and a browser takes that for a broken connection.
  const bytes = [...body.values()].reduce((sum, value) => sum + (value instanceof File ? value.size : 0), 0);
  if (bytes > Number(form.dataset.mostBytes)) {
    refuse(form.dataset.tooLarge ?? "", name);
    return null;
  }
  try {
    const answer = await fetch(form.action, { method: "POST", body, headers: { "Retention-Script": "1" } });
    if (answer.status === 204) {
      location.assign(answer.headers.get("Location") ?? "/");
      return null;
    }
    const page = parse(await answer.text());
    if (answer.ok && !answer.redirected) {
      refuse("");
      return page;
    }
    const cause = answer.redirected
      ? "You have been signed out. Sign in again in another tab, then send this again."
      : page.querySelector("main [role=alert]")?.textContent;
    refuse(cause || `The server refused this (${answer.status}).`, name);
  } catch {
    refuse("The server cannot be reached, or a file can no longer be read.", name);
  }
  return null;
}

/**
 * A page cannot fill a file field, so a refusal keeps the files only if the page stays.
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 */
async function sendFiles(form, button) {
  if (form.ariaBusy || !button) return;
  const label = button.textContent;
  [form.ariaBusy, button.textContent] = ["true", "Working…"];
  const page = await send(form, button);
  [form.ariaBusy, button.textContent] = [null, label];
  if (!page) return;
  the("main", HTMLElement).replaceWith(the("main", HTMLElement, page));
  scrollTo(0, 0);
}

function watchDrops() {
  on("dragover", ".drop", (zone, event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  on("dragleave", ".drop", (zone) => zone.classList.remove("over"));
  on("drop", ".drop", async (zone, event) => {
    event.preventDefault();
    zone.classList.remove("over");
    const input = the("input", HTMLInputElement, zone);
    // The browser takes them away again at the first await.
    const items = [...(event.dataTransfer?.items ?? [])].filter((item) => item.kind === "file").map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    if (items.length === 0) return;
    if (items.length > 1 && !input.multiple) return refuse("Drop only one there.");
    const chosen = new DataTransfer();
    for (const file of (await Promise.all(items.map(filesIn))).flat()) chosen.items.add(file);
    input.files = chosen.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
  on("change", ".drop input", (element) => {
    const input = /** @type {HTMLInputElement} */ (element);
    input.parentElement?.classList.toggle("filled", input.value !== "");
  });
}

/**
 * A dropped file, or all those in a dropped folder, each named by its path.
 * @param {FileSystemEntry | File | null} entry
 * @returns {Promise<File[]>}
 */
async function filesIn(entry) {
  if (!entry || entry instanceof File) return entry ? [entry] : [];
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return files;
    files.push(...(await Promise.all(some.map(filesIn))).flat());
  }
}

/**
 * Adds an empty row like the last, whose fields' names hold its number in brackets.
 * @param {HTMLElement} rows
 */
function addRow(rows) {
  const row = /** @type {HTMLElement} */ (the("tr:last-child", HTMLElement, rows).cloneNode(true));
  for (const label of row.querySelectorAll("label")) {
    const field = /** @type {HTMLInputElement} */ (label.nextElementSibling);
    field.name = field.name.replace(/\[\d+\]/, `[${rows.children.length}]`);
    field.id = label.htmlFor = field.name;
    field.value = "";
    label.textContent = label.textContent.replace(/\d+$/, String(rows.children.length + 1));
  }
  rows.append(row);
  the("input, select", HTMLElement, row).focus();
}
