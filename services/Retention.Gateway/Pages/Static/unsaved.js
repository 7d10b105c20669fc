// Asks before a page with unsaved work is left.
// Work is an element with data-unsaved. A form that changes something gets it when a person changes one of its fields.

import { on } from "./dom.js";

let isLeaving = false;

/** What stands in a closed dialog has been cancelled. */
export const hasUnsavedWork = () => document.querySelector("[data-unsaved]:not([data-disposable], dialog:not([open]) *)") !== null;

/** @param {HTMLFormElement} form */
export const markUnsaved = (form) => form.toggleAttribute("data-unsaved", true);

/**
 * Goes on to another page, since the work is saved.
 * @param {string} address
 */
export function leave(address) {
  isLeaving = true;
  location.assign(address);
}

export function watchUnsavedWork() {
  for (const type of /** @type {const} */ (["input", "change"])) {
    on(type, "form[method=post]", (form) => {
      isLeaving = false;
      markUnsaved(/** @type {HTMLFormElement} */ (form));
    });
  }
  // On the window, so that every script has had its turn to send the form in its own way.
  addEventListener("submit", (event) => {
    if (!event.defaultPrevented && event.target instanceof Element && event.target.matches("main form[method=post]")) isLeaving = true;
  });
  addEventListener("pageshow", () => (isLeaving = false));
  addEventListener("beforeunload", (event) => {
    if (!isLeaving && hasUnsavedWork()) event.preventDefault();
  });
}
