// The tables of a form of settings. A field's name holds its row's number in brackets, as in compounds[2].name.

import { on, the } from "./dom.js";

/**
 * @param {Element} row
 * @returns {HTMLInputElement[]}
 */
const fieldsOf = (row) => /** @type {HTMLInputElement[]} */ ([...row.querySelectorAll("input, select")]);

/** @param {HTMLInputElement} field */
const keyOf = (field) => field.name.slice(field.name.lastIndexOf(".") + 1);

/** @param {HTMLInputElement} field */
const valueOf = (field) => (field.type === "checkbox" && !field.checked ? "" : field.value.trim());

/** @param {string} path A table's setting, such as identification.compounds. */
const bodyOf = (path) => the(`[data-setting="${path}"] tbody`, HTMLElement);

/**
 * A table's rows, each with its values by their keys.
 * @param {string} path
 */
export const rowsOf = (path) =>
  [...bodyOf(path).children].map((row) => ({ row, values: Object.fromEntries(fieldsOf(row).map((field) => [keyOf(field), valueOf(field)])) }));

/**
 * Fills in some of a row's fields. With no row, it takes an empty one or adds one.
 * @param {string} path
 * @param {Element | undefined} row
 * @param {Record<string, string>} values
 */
export function fillRow(path, row, values) {
  row ??= rowsOf(path).find((one) => Object.values(one.values).every((value) => value === ""))?.row ?? addRow(bodyOf(path));
  row.removeAttribute("hidden");
  for (const field of fieldsOf(row)) field.value = values[keyOf(field)] ?? field.value;
  return row;
}

/**
 * The server passes over an empty row, and the rows below keep their numbers.
 * @param {Element} row
 */
export function clearRow(row) {
  fieldsOf(row).forEach(clear);
  row.toggleAttribute("hidden", row.nextElementSibling !== null);
}

export function watchSettingRows() {
  on("click", "[data-adds-row]", (button) => fieldsOf(addRow(the("tbody", HTMLElement, button.parentElement ?? document)))[0].focus());
  on("click", "[data-clears-row]", (button) => {
    const row = /** @type {Element} */ (button.closest("tr"));
    clearRow(row);
    fieldsOf(row)[0].dispatchEvent(new Event("change", { bubbles: true }));
  });
}

/** @param {HTMLInputElement} field */
function clear(field) {
  if (field.type === "checkbox") field.checked = false;
  else field.value = "";
}

/**
 * Adds an empty row like the last.
 * @param {HTMLElement} rows
 */
function addRow(rows) {
  const row = /** @type {HTMLElement} */ (the("tr:last-child", HTMLElement, rows).cloneNode(true));
  for (const label of row.querySelectorAll("label")) {
    const field = /** @type {HTMLInputElement} */ (label.nextElementSibling);
    field.name = field.name.replace(/\[\d+\]/, `[${rows.children.length}]`);
    field.id = label.htmlFor = field.name;
    clear(field);
    label.textContent = label.textContent.replace(/\d+$/, String(rows.children.length + 1));
  }
  rows.append(row);
  return row;
}
