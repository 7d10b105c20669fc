import { refuse } from "./dialogs.js";
import { on, parse, the } from "./dom.js";
import { ensureSignedIn } from "./session.js";
import { leave } from "./unsaved.js";

export function watchForms() {
  on("submit", "form[enctype]", (form, event) => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    void sendFiles(/** @type {HTMLFormElement} */ (form), event.submitter);
  });
  on("submit", "form.filters", (form, event) => {
    event.preventDefault();
    const given = [...new FormData(/** @type {HTMLFormElement} */ (form))].filter(([, value]) => value !== "");
    location.search = String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
  });
  document.addEventListener("unreachable", (event) => {
    refuse("The server cannot be reached. Your work is still here: send it again in a while.", String(new FormData(/** @type {HTMLFormElement} */ (event.target)).get("form")));
  });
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
 * @param {FormData} body
 * @param {object} options
 * @param {() => boolean} [options.isStale] Whether a later request has made the answer pointless.
 * @param {boolean} [options.keepsFocus] Whether the person is still typing, so that a refusal must not take the focus.
 */
export async function send(form, button, body = new FormData(form, button), { isStale = () => false, keepsFocus = false } = {}) {
  const name = String(body.get("form"));
  // The server would refuse it unread, and a browser takes that for a broken connection.
  const bytes = [...body.values()].reduce((sum, value) => sum + (value instanceof File ? value.size : 0), 0);
  if (bytes > Number(form.dataset.mostBytes)) {
    refuse(form.dataset.tooLarge ?? "", name);
    return null;
  }
  try {
    const answer = await post(form, body);
    if (answer.status === 204) {
      leave(answer.headers.get("Location") ?? "/");
      return null;
    }
    const page = parse(await answer.text());
    if (isStale()) return null;
    if (answer.ok && !answer.redirected) {
      refuse("");
      return page;
    }
    const cause = answer.redirected
      ? "Nothing was sent, since you are signed out. Send it again to sign in."
      : page.querySelector("main [role=alert]")?.textContent;
    refuse(cause || `The server refused this (${answer.status}).`, name, keepsFocus);
  } catch {
    refuse("The server cannot be reached, or a file can no longer be read.", name);
  }
  return null;
}

/**
 * Posts a form, and once more if the person had to sign in again.
 * @param {HTMLFormElement} form
 * @param {FormData} body
 */
async function post(form, body) {
  const request = () => fetch(form.action, { method: "POST", body, headers: { "Retention-Script": "1" } });
  const answer = await request();
  if (!answer.redirected || !(await ensureSignedIn())) return answer;
  const token = the("input[type=hidden]", HTMLInputElement, form);
  body.set(token.name, token.value);
  return request();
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
