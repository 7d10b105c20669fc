// Ticks many rows of a list at once: all of them by the box in the heading, or a range with Shift.

import { on } from "./dom.js";

/**
 * @param {HTMLElement} within Any element of the table.
 * @returns {HTMLInputElement[]}
 */
const boxesOf = (within) => /** @type {HTMLInputElement[]} */ ([...(within.closest("table")?.querySelectorAll("tbody .tick input:enabled") ?? [])]);

export function watchTicks() {
  let lastId = "";
  on("change", "[data-ticks-all]", (all) => {
    for (const box of boxesOf(all)) box.checked = all.matches(":checked");
  });
  on("click", "tbody .tick input", (clicked, event) => {
    const boxes = boxesOf(clicked);
    const ends = [lastId, clicked.id].map((id) => boxes.findIndex((box) => box.id === id));
    if (event.shiftKey && lastId !== "" && !ends.includes(-1)) {
      for (const box of boxes.slice(Math.min(...ends), Math.max(...ends) + 1)) box.checked = clicked.matches(":checked");
    }
    lastId = clicked.id;
  });
}
