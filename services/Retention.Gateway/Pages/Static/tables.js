// Shows how a form's chosen tables would be read, before the form is sent.
import { on, parse } from "./dom.js";

// Files of one batch are alike, and a table is small.
const maxFiles = 3;
const maxBytes = 8 << 20;

let latest = 0;

export function watchTables() {
  on("change", "form:has([data-tables]) :is(input[type=file], select)", (element) => {
    const control = /** @type {HTMLInputElement} */ (element);
    const place = control.form?.querySelector("[data-tables]");
    if (!control.form || !(place instanceof HTMLElement)) return;
    // One meaning holds for that heading in every file.
    for (const other of place.querySelectorAll("select")) {
      if (other.dataset.heading === control.dataset.heading) other.value = control.value;
    }
    const fields = (place.dataset.tables ?? "").split(" ");
    if ([...fields, "readAs", "method", "timeUnit"].includes(control.name)) void show(control.form, place, fields);
  });
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement} place
 * @param {string[]} fields The names of the fields that hold tables.
 */
async function show(form, place, fields) {
  const request = ++latest;
  const body = new FormData();
  for (const [name, value] of new FormData(form)) {
    if (typeof value === "string") body.append(name, value);
    else if (fields.includes(name) && mayBeTable(value) && body.getAll(name).length < maxFiles) body.append(name, value);
  }
  body.set("form", "read-tables");
  place.ariaBusy = "true";
  const fresh = await fetchPreviews(form.action, body);
  if (request !== latest) return;
  place.ariaBusy = null;
  if (!fresh) return;
  const focused = [...place.querySelectorAll("select")].findIndex((select) => select === document.activeElement);
  place.replaceChildren(...fresh.children);
  place.querySelectorAll("select")[focused]?.focus();
}

/** @param {File} file A file of a .D folder is named by its path. */
const mayBeTable = (file) => file.size > 0 && file.size <= maxBytes && !/\.d\//i.test(file.name);

/**
 * Null where the server gives none. Sending the form will then say why.
 * @param {string} address
 * @param {FormData} body
 */
async function fetchPreviews(address, body) {
  try {
    const answer = await fetch(address, { method: "POST", body });
    return parse(await answer.text()).querySelector("[data-tables]");
  } catch {
    return null;
  }
}
