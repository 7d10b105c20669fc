// Replaces parts of a page with the server's newer rendering of them.

import { on, parse, the } from "./dom.js";
import { hasUnsavedWork } from "./unsaved.js";

// However busy the store, a page asks for itself no more often than this.
const restMs = 1000;

/**
 * Puts another page's elements in the place of those with the same ids, keeping the focus and what is ticked.
 * @param {Document} page
 * @param {string[]} ids
 */
export function swap(page, ids) {
  const focused = document.activeElement?.id;
  for (const id of ids) {
    const [old, fresh] = [document.getElementById(id), page.getElementById(id)];
    if (!old || !fresh || old.isEqualNode(fresh)) continue;
    const ticked = [...old.querySelectorAll("input:checked")].map((box) => box.id);
    const scrolled = [old, ...old.querySelectorAll(".sheet")].map((element) => element.scrollLeft);
    old.replaceWith(fresh);
    for (const box of fresh.querySelectorAll("input")) box.checked ||= box.id !== "" && ticked.includes(box.id);
    [fresh, ...fresh.querySelectorAll(".sheet")].forEach((element, i) => (element.scrollLeft = scrolled[i] ?? 0));
  }
  if (focused && document.activeElement === document.body) document.getElementById(focused)?.focus({ preventScroll: true });
  document.dispatchEvent(new Event("swapped"));
}

let visits = 0;

/**
 * Goes to another address of this page, of which only some elements differ.
 * @param {string} address
 * @param {string[]} ids
 */
export async function visit(address, ids) {
  const turn = ++visits;
  const answer = await fetch(address).catch(() => null);
  const text = await answer?.text();
  if (turn !== visits) return;
  if (!text || !answer?.ok || answer.redirected) return location.assign(address);
  history.replaceState(null, "", address);
  swap(parse(text), ids);
}

export function watchSwaps() {
  on("click", "a[data-swaps]", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void visit(/** @type {HTMLAnchorElement} */ (link).href, link.dataset.swaps?.split(" ") ?? []);
  });
}

/**
 * Keeps the elements with data-live up to date. When one with the value "reload" changes, the whole page is loaded again;
 * one with "busy" shows progress that makes no events, and so is asked for again and again.
 */
export function followStore() {
  let shown = document.body.dataset.mark;
  if (shown === undefined || !document.querySelector("[data-live]")) return;
  let latest = shown;
  let isBusy = false;
  /** @type {EventSource | undefined} */
  let source;

  async function catchUp() {
    if (isBusy) return;
    isBusy = true;
    while ((shown !== latest || document.querySelector("[data-live=busy]")) && !document.hidden) {
      const mark = latest;
      // A person who is typing or deciding is not disturbed.
      if (!document.querySelector("dialog[open], .menu[open]") && (await refresh())) shown = mark;
      await new Promise((resolve) => setTimeout(resolve, restMs));
    }
    isBusy = false;
  }

  // A browser keeps only six connections to a server, so a hidden tab gives its own up.
  function listen() {
    source?.close();
    if (document.hidden) return;
    source = new EventSource("/live");
    source.onmessage = (event) => {
      latest = event.data;
      void catchUp();
    };
  }

  document.addEventListener("visibilitychange", listen);
  addEventListener("pagehide", () => source?.close());
  listen();
}

async function refresh() {
  const address = location.href;
  const answer = await fetch(address, { headers: { "Retention-Live": "1" } }).catch(() => null);
  if (answer?.redirected && !hasUnsavedWork()) location.reload();
  const text = answer?.ok && !answer.redirected ? await answer.text().catch(() => "") : "";
  if (!text || address !== location.href) return false;
  const page = parse(text);
  const live = [...document.querySelectorAll("[data-live]")];
  if (live.some((element) => element.matches("[data-live=reload]") && !element.isEqualNode(page.getElementById(element.id)))) reload();
  else swap(page, live.map((element) => element.id));
  return true;
}

// The server tells a form's note only once, and it may not have been read yet.
function reload() {
  if (hasUnsavedWork()) return;
  sessionStorage.setItem("note", the("#note", HTMLElement).textContent);
  location.reload();
}

export function restoreNote() {
  const note = sessionStorage.getItem("note");
  sessionStorage.removeItem("note");
  if (note) Object.assign(document.getElementById("note") ?? {}, { textContent: note, hidden: false });
}
