import { on, the } from "./dom.js";

export function watchDialogs() {
  on("click", "[data-opens]", (button) => the(`dialog[id="${button.dataset.opens}"]`, HTMLDialogElement).showModal());
  on("click", "[data-closes]", (button) => button.closest("dialog")?.close());
  document.addEventListener("click", (event) => {
    for (const menu of document.querySelectorAll(".menu[open]")) {
      if (!menu.firstElementChild?.contains(/** @type {Node} */ (event.target))) menu.removeAttribute("open");
    }
  });
  on("keydown", ".menu[open]", (menu, event) => event.key === "Escape" && menu.removeAttribute("open"));
  placeRefusal();
}

/** Shows a refusal where its form is: a dialog opens again, with the refusal inside. */
export function placeRefusal(keepsFocus = false) {
  const refusal = document.getElementById("refusal");
  if (!refusal || refusal.hidden) return;
  const dialog = document.getElementById(refusal.dataset.form ?? "");
  if (dialog instanceof HTMLDialogElement) {
    dialog.querySelector("h2")?.after(refusal);
    dialog.addEventListener("close", () => (refusal.hidden = true), { once: true });
    if (!dialog.open) dialog.showModal();
  }
  // A refusal names the group of settings that it is about.
  for (const group of document.querySelectorAll(".settings details")) {
    if (refusal.textContent.includes(`${group.querySelector("strong")?.textContent} ›`)) {
      for (let fold = /** @type {Element | null | undefined} */ (group); fold; fold = fold.parentElement?.closest("details")) fold.setAttribute("open", "");
    }
  }
  if (!keepsFocus) refusal.focus();
}

/**
 * @param {string} message
 * @param {string} form The name of the form that was refused.
 */
export function refuse(message, form = "", keepsFocus = false) {
  const refusal = the("#refusal", HTMLElement);
  the("main", HTMLElement).prepend(refusal);
  Object.assign(refusal, { textContent: message, hidden: message === "" }).dataset.form = form;
  placeRefusal(keepsFocus);
}
