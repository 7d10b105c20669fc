// Follows the link whose aria-keyshortcuts names the key that was pressed.

export function watchShortcuts() {
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.closest("input, textarea, select, dialog");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    const link = document.querySelector(`a[aria-keyshortcuts="${CSS.escape(event.key.toLowerCase())}"]`);
    if (link instanceof HTMLElement) link.click();
  });

  // Keeps the chosen injection in sight in its list, and leaves the page where it is.
  const chosen = document.querySelector(".injections [aria-current]");
  const list = chosen?.parentElement;
  if (chosen instanceof HTMLElement && list) list.scrollTop = chosen.offsetTop - list.clientHeight / 2;
}
