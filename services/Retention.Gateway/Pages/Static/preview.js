// Shows what a form would give while it is being filled in.

import { on } from "./dom.js";
import { visit } from "./live.js";

// Long enough to type the next digit of a number.
const pauseMs = 150;

/** A form with data-previews is sent as an address after each change, and the elements that it names are replaced. */
export function watchPreviews() {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let waiting;
  on("input", "form[data-previews]", (element) => {
    const form = /** @type {HTMLFormElement} */ (element);
    clearTimeout(waiting);
    waiting = setTimeout(() => {
      const fields = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
      void visit(`${form.action}?${new URLSearchParams(fields)}`, form.dataset.previews?.split(" ") ?? []);
    }, pauseMs);
  });
  on("submit", "form[data-previews]", (_, event) => {
    clearTimeout(waiting);
    const button = event.submitter;
    if (!button?.dataset.busy) return;
    const label = button.textContent;
    button.textContent = button.dataset.busy;
    // The browser may show this very page again when the person goes back.
    addEventListener("pagehide", () => (button.textContent = label), { once: true });
  });
}
