// The page of a sequence's table. The server reads every paste and every number, by the rules for any table.

import { on, the } from "./dom.js";
import { send } from "./forms.js";
import { swap } from "./live.js";
import { cellAt, dropEmptyRows, markFault, placeOf, readSheet, watchGrid } from "./sequence-grid.js";
import { markUnsaved } from "./unsaved.js";

// Each is a copy of the grid.
const maxUndoSteps = 20;

/** @param {HTMLFormElement} form */
export function watchSequenceEditor(form) {
  /** @param {string} name */
  const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
  const undo = the("[data-grid=undo]", HTMLButtonElement);
  /** @type {Node[]} */
  const earlier = [];
  // Requests go one after another, so that each starts from the grid that the one before it left.
  let queue = Promise.resolve();

  /** @param {() => void} change */
  function edit(change) {
    earlier.push(the("#grid", HTMLElement).cloneNode(true));
    earlier.splice(0, earlier.length - maxUndoSteps);
    change();
    changed();
  }

  function changed() {
    undo.disabled = earlier.length === 0;
    the("#outcome", HTMLElement).hidden = true;
    markUnsaved(form);
  }

  /**
   * @param {string} does
   * @param {Record<string, string>} values
   */
  function request(does, values = {}) {
    queue = queue.then(() => post(does, values));
    return queue;
  }

  /**
   * @param {string} does
   * @param {Record<string, string>} values
   */
  async function post(does, values) {
    const isFinal = ["preview", "save"].includes(does);
    if (isFinal) dropEmptyRows();
    const body = new FormData(form);
    if (!isFinal) body.delete("files");
    if (does !== "table") body.delete("table");
    for (const [name, value] of Object.entries({ ...values, does, sheet: JSON.stringify(readSheet()) })) body.set(name, value);
    // What was typed meanwhile would be lost when the grid comes back.
    form.ariaBusy = "true";
    the("#grid", HTMLElement).inert = true;
    const page = await send(form, null, body);
    form.ariaBusy = null;
    the("#grid", HTMLElement).inert = false;
    const refusal = the("#refusal", HTMLElement);
    const namesCell = markFault(refusal.hidden ? "" : refusal.textContent);
    if (page) return show(page, does, isFinal);
    if (refusal.hidden) return;
    the("#grid-refusal", HTMLElement).append(refusal);
    if (!namesCell) refusal.focus();
    refusal.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {Document} page
   * @param {string} does
   * @param {boolean} isFinal
   */
  function show(page, does, isFinal) {
    if (["find", "close"].includes(does)) return swap(page, ["stored-runs"]);
    if (isFinal) {
      swap(page, ["outcome"]);
      return the("#outcome", HTMLElement).focus();
    }
    const { scrollTop } = the("#grid", HTMLElement);
    edit(() => the("#grid", HTMLElement).replaceWith(the("#grid", HTMLElement, page)));
    the("#grid", HTMLElement).scrollTop = scrollTop;
    swap(page, ["grid-notes", "stored-runs"]);
  }

  watchGrid(edit);
  on("click", "[data-does]", (button) => void request(button.dataset.does ?? ""));
  on("input", "#sequence-editor :is(#grid input, select, [name=title], [name=instrument])", changed);
  undo.addEventListener("click", () => {
    the("#grid", HTMLElement).replaceWith(...earlier.splice(-1));
    the("#grid-notes", HTMLElement).replaceChildren();
    changed();
  });
  // Enter in any field would send a table that is half done.
  on("keydown", "#sequence-editor input:not([name=reason], [type=file])", (_, event) => event.key === "Enter" && event.preventDefault());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void request("save");
  });
  on("paste", "#grid tbody input", async (cell, event) => {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    // A spreadsheet ends even a single cell with a line break.
    if (!/[\t\r\n]/.test(pasted.replace(/[\r\n]+$/, ""))) return;
    event.preventDefault();
    const place = placeOf(cell);
    await request("paste", { pasted, atRow: `${place.row}`, atColumn: `${place.column}` });
    if (the("#refusal", HTMLElement).hidden) cellAt(place)?.focus();
  });
  form.addEventListener("change", async (event) => {
    const { name, value } = /** @type {HTMLInputElement} */ (event.target);
    const [table] = field("table").files ?? [];
    if (name === "column" && value !== "") {
      await request("column", { column: value });
      field("column").value = "";
    } else if (["table", "readAs"].includes(name) && table) {
      field("title").value ||= table.name.replace(/\.[^.]*$/, "");
      await request("table");
    } else if (name === "files" && !table) {
      await request("files", { names: runsIn(field("files")).join("\n") });
    }
  });
}

/**
 * The names of the chosen runs. All files of a .D folder are one run.
 * @param {HTMLInputElement} input
 */
function runsIn(input) {
  const names = [...(input.files ?? [])].map(({ name }) => name.split("/").find((part, i, parts) => /\.d$/i.test(part) || i === parts.length - 1) ?? name);
  return [...new Set(names)].sort(new Intl.Collator("en", { numeric: true }).compare);
}
