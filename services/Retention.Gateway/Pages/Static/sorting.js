// Sorts a table by the column whose heading is pressed.

import { on, the } from "./dom.js";

const byWords = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/** @type {Map<string, { heading: string, isAscending: boolean }>} By the table's name, for when it is drawn again. */
const orders = new Map();

/** @param {Element} element */
const nameOf = (element) => element.closest("table")?.caption?.textContent ?? "";

export function watchSorting() {
  on("click", "[data-sorts]", (button) => {
    const isAscending = button.parentElement?.ariaSort !== "ascending";
    orders.set(nameOf(button), { heading: button.textContent, isAscending });
    sort(button, isAscending);
  });
  document.addEventListener("swapped", () => {
    for (const button of document.querySelectorAll("th:not([aria-sort=descending]) > [data-sorts]")) {
      const order = orders.get(nameOf(button));
      const isSorted = order?.isAscending && button.parentElement?.ariaSort === "ascending";
      if (order?.heading === button.textContent && !isSorted) sort(button, order.isAscending);
    }
  });
}

/**
 * Empty cells come last, whichever way the others go.
 * @param {Element} button
 * @param {boolean} isAscending
 */
function sort(button, isAscending) {
  const heading = /** @type {HTMLTableCellElement} */ (button.parentElement);
  const table = /** @type {HTMLTableElement} */ (heading.closest("table"));
  const body = the("tbody", HTMLTableSectionElement, table);
  const compare = heading.matches(".number") ? byNumbers : byWords.compare;
  const rows = [...body.rows].map((row) => ({ row, text: row.cells[heading.cellIndex].textContent.trim() }));
  rows.sort((a, b) => +(a.text === "") - +(b.text === "") || (isAscending ? 1 : -1) * compare(a.text, b.text));
  body.append(...rows.map(({ row }) => row));
  for (const other of table.querySelectorAll("[aria-sort]")) other.removeAttribute("aria-sort");
  heading.ariaSort = isAscending ? "ascending" : "descending";
}

/**
 * @param {string} a
 * @param {string} b
 */
const byNumbers = (a, b) => numberIn(a) - numberIn(b);

/** @param {string} text As pages print a number: with a true minus, and thin spaces between the thousands. */
const numberIn = (text) => Number(text.replaceAll("−", "-").replace(/\s/g, ""));
