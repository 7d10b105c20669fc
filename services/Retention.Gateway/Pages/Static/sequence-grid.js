// The cells of a sequence's table: reading them, moving among them, and adding, moving and removing rows.

import { on, the } from "./dom.js";

const body = () => the("#grid tbody", HTMLTableSectionElement);
const headings = () => /** @type {HTMLElement[]} */ ([...document.querySelectorAll("#grid [data-heading]")]);

/** @param {Element | undefined} row */
const cellsOf = (row) => [...(row?.querySelectorAll("input") ?? [])];

/** The grid as the server's SequenceSheet. */
export function readSheet() {
  const withUnit = (/** @type {HTMLElement} */ heading) => {
    const unit = heading.querySelector("input")?.value.trim();
    return unit ? `${heading.dataset.heading} (${unit})` : heading.dataset.heading;
  };
  return { headings: headings().map(withUnit), rows: [...body().rows].map((row) => cellsOf(row).map((cell) => cell.value)) };
}

/**
 * A cell's row and column, from 0.
 * @param {HTMLElement} cell
 */
export function placeOf(cell) {
  const row = /** @type {HTMLTableRowElement} */ (cell.closest("tr"));
  return { row: row.sectionRowIndex, column: cellsOf(row).indexOf(/** @type {HTMLInputElement} */ (cell)) };
}

/** @param {{ row: number, column: number }} place */
export const cellAt = ({ row, column }) => /** @type {HTMLInputElement | undefined} */ (cellsOf(body().rows[row])[column]);

/** Leaves the rows with the numbers that their injections will have. */
export function dropEmptyRows() {
  const empty = [...body().rows].filter((row) => cellsOf(row).every((cell) => cell.value.trim() === ""));
  for (const row of empty.slice(empty.length === body().rows.length ? 1 : 0)) row.remove();
  if (empty.length > 0) renumber();
}

/**
 * Marks the cell that a refusal names, or else its row's first, and says whether it names one.
 * @param {string} message
 */
export function markFault(message) {
  for (const cell of body().querySelectorAll("[aria-invalid]")) cell.removeAttribute("aria-invalid");
  const [, number, cause] = /^(?:The table: row|injection) (\d+)[,:] (.*)/s.exec(message) ?? [];
  if (!number) return false;
  const words = cause.replace("injection volume", "injection_volume").replace("internal standard amount", "istd_amount").match(/\w+/g) ?? [];
  const names = headings().map((heading) => heading.dataset.heading);
  const cell = cellAt({ row: Number(number) - 1, column: names.indexOf(words.find((word) => names.includes(word)) ?? "file") });
  cell?.setAttribute("aria-invalid", "true");
  cell?.focus();
  return true;
}

/** @param {(change: () => void) => void} edit Makes a change in such a way that it can be undone. */
export function watchGrid(edit) {
  on("click", "[data-grid=add]", () => edit(() => cellsOf(addRow())[0].focus()));
  on("click", "#grid [data-row]", (button) => edit(() => changeRow(button, button.dataset.row)));
  on("input", "#grid tbody input", (cell) => cell.removeAttribute("aria-invalid"));
  on("keydown", "#grid tbody input", (element, event) => {
    const cell = /** @type {HTMLInputElement} */ (element);
    const { row, column } = placeOf(cell);
    // The arrows of a cell with suggestions belong to its list.
    const isArrow = ["ArrowUp", "ArrowDown"].includes(event.key) && (event.altKey || !cell.list);
    const step = event.key === "ArrowUp" || event.shiftKey ? -1 : 1;
    if (isArrow && event.altKey) {
      edit(() => changeRow(cell, step < 0 ? "up" : "down"));
    } else if (isArrow || event.key === "Enter") {
      enter(cellAt({ row: row + step, column }));
    } else if (event.key === "d" && (event.ctrlKey || event.metaKey)) {
      edit(() => (cell.value = cellAt({ row: row - 1, column })?.value ?? cell.value));
      enter(cellAt({ row: row + 1, column }));
    } else {
      return;
    }
    event.preventDefault();
  });
}

/** @param {HTMLInputElement | undefined} cell */
function enter(cell) {
  cell?.focus();
  cell?.select();
}

function addRow() {
  const row = /** @type {HTMLElement} */ (body().rows[0].cloneNode(true));
  for (const cell of cellsOf(row)) Object.assign(cell, { value: "", ariaInvalid: null });
  body().append(row);
  renumber();
  return row;
}

/**
 * @param {HTMLElement} within An element of the row, which keeps the focus.
 * @param {string | undefined} change
 */
function changeRow(within, change) {
  const row = /** @type {HTMLTableRowElement} */ (within.closest("tr"));
  if (change === "up") row.previousElementSibling?.before(row);
  if (change === "down") row.nextElementSibling?.after(row);
  within.focus();
  if (change === "remove") {
    const next = row.nextElementSibling ?? row.previousElementSibling ?? addRow();
    row.remove();
    cellsOf(next)[0].focus();
  }
  renumber();
}

function renumber() {
  for (const [i, row] of [...body().rows].entries()) {
    row.cells[0].textContent = String(i + 1);
    for (const cell of cellsOf(row)) cell.ariaLabel = (cell.ariaLabel ?? "").replace(/\d+$/, String(i + 1));
  }
}
