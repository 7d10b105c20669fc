// Building a method on a chromatogram. A gesture only fills in the form that a keyboard can fill too; the server computes every preview.

import { on, svg, the } from "./dom.js";
import { send } from "./forms.js";
import { band } from "./gestures.js";
import { swap } from "./live.js";
import { clearRow, fillRow, rowsOf } from "./setting-rows.js";
import { markUnsaved } from "./unsaved.js";

/** @import { Gesture, Spot } from "./gestures.js" */
/** @import { Plot } from "./plot.js" */
/** @typedef {{ name?: string | null, key: string, value: number }} Place A peak, and the setting by which a compound would find it. */

const compounds = "identification.compounds";
const analytes = "quantitation.analytes";
const events = "integration.events";

// In pixels. The labels of events that overlap take turns on two lines.
const labelHeight = 13;

/**
 * @param {string} path
 * @param {string} name
 */
const rowNamed = (path, name) => (name === "" ? undefined : rowsOf(path).find(({ values }) => values.name.toLowerCase() === name.toLowerCase()));

/**
 * Gives what a press on the plot does with the chosen tool.
 * @param {Plot} plot
 * @returns {(start: Spot) => Gesture}
 */
export function watchMethodBuilder(plot) {
  const form = the("#method-builder", HTMLFormElement);
  const dialog = the("#name-compound", HTMLDialogElement);
  const standard = the("[name='quantitation.internalStandard']", HTMLInputElement, form);
  /** @param {string} name */
  const answer = (name) => /** @type {HTMLInputElement} */ (dialog.querySelector(`[name=${name}]`));
  let tool = "";
  let requests = 0;
  /** @type {Place | undefined} */
  let picked;

  /** @param {string} does */
  async function post(does) {
    const turn = ++requests;
    const body = new FormData(form);
    body.set("does", does);
    the("#effect", HTMLElement).ariaBusy = "true";
    const page = await send(form, null, body, { isStale: () => does !== "save" && turn !== requests, keepsFocus: does === "plot" });
    if (turn !== requests) return;
    the("#effect", HTMLElement).ariaBusy = null;
    // A preview of other settings than the form's must not pass for theirs.
    the("#effect", HTMLElement).classList.toggle("outdated", !page);
    if (page) swap(page, ["plot-spec", "peak-places", "effect"]);
    else the("#builder-refusal", HTMLElement).append(the("#refusal", HTMLElement));
    if (!page && does !== "plot") the("#refusal", HTMLElement).focus();
    plot.draw();
  }

  function changed() {
    markUnsaved(form);
    void post("plot");
  }

  /** @param {number | null} position */
  function pick(position) {
    picked = JSON.parse(the("#peak-places", HTMLElement).dataset.places ?? "[]")[position ?? -1];
    if (!picked) return;
    const name = picked.name ?? "";
    const analyte = rowNamed(analytes, name);
    answer("name").value = name;
    answer("levels").value = analyte?.values.levels ?? "";
    answer("use").value = analyte || !rowNamed(compounds, name) ? "analyte" : "named";
    if (name !== "" && standard.value.trim() === name) answer("use").value = "standard";
    the("h2", HTMLElement, dialog).textContent = `Name the peak at ${plot.traces[0].spec.peaks[position ?? 0].time.toFixed(3)} min`;
    dialog.showModal();
    answer("name").select();
  }

  /** @param {Place} peak */
  function nameIt(peak) {
    const name = answer("name").value.trim();
    const old = peak.name ?? "";
    const isRenamed = name !== "" && rowNamed(compounds, old) && !rowNamed(compounds, name);
    // Limits and references follow the compound to its new name.
    for (const field of isRenamed ? form.querySelectorAll(".settings input") : []) {
      if (field instanceof HTMLInputElement && field.value.trim() === old) field.value = name;
    }
    if (name === "") return forget(old);
    const known = rowNamed(compounds, name);
    // An uncertainty is in the unit of its value.
    /** @type {Record<string, string>} */
    const others = known?.values[peak.key] ? {} : { index: "", mobility: "", timeMin: "", uncertainty: "" };
    fillRow(compounds, known?.row, { ...others, name, [peak.key]: String(peak.value) });
    const analyte = rowNamed(analytes, name);
    const use = answer("use").value;
    if (use === "analyte") fillRow(analytes, analyte?.row, { name, levels: answer("levels").value.trim() || (analyte?.values.levels ?? "") });
    else if (analyte) clearRow(analyte.row);
    if (use === "standard") standard.value = name;
    else if (standard.value.trim() === name) standard.value = "";
  }

  /** @param {string} name */
  function forget(name) {
    for (const found of [rowNamed(compounds, name), rowNamed(analytes, name)]) if (found) clearRow(found.row);
    if (standard.value.trim() === name) standard.value = "";
  }

  /** @param {number[]} pixels */
  function addEvent(pixels) {
    const [fromMin, toMin] = [Math.min(...pixels), Math.max(...pixels)].map((pixel) => plot.valueAt(pixel).toFixed(3));
    const row = fillRow(events, undefined, { kind: tool, fromMin, toMin });
    if (tool !== "thresholds") return changed();
    // It has no effect until it has a threshold.
    markUnsaved(form);
    plot.draw();
    the("[name$=leastHeight]", HTMLInputElement, row).focus();
  }

  on("click", "[data-tool]", (button) => {
    for (const other of document.querySelectorAll("[data-tool]")) other.ariaPressed = String(other === button);
    tool = button.dataset.tool ?? "";
  });
  on("change", "#method-builder .settings", changed);
  on("change", "[name=injection]", () => void post("plot"));
  on("click", "[data-does]", () => void post("effect"));
  // Enter in a setting would press the button that saves.
  on("keydown", "#method-builder .settings input", (_, event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    changed();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void post("save");
  });
  dialog.addEventListener("submit", () => {
    if (picked) nameIt(picked);
    changed();
  });
  plot.addEventListener("drawn", () => plot.sketch.before(...drawEvents(plot)));
  plot.draw();

  return (start) => (tool === ""
    ? { click: () => pick(plot.peakAt(start.x)) }
    : { move: (to) => band(plot, start, to), drop: (to) => addEvent([start.x, to.x]) });
}

/**
 * The ranges of the form's timed events.
 * @param {Plot} plot
 */
function drawEvents({ box, lanes: [lane] }) {
  return rowsOf(events).flatMap(({ row, values }, i) => {
    const [from, to] = [values.fromMin, values.toMin].map((time) => Math.min(Math.max(lane.x(Number.parseFloat(time.replace(",", "."))), box.left), box.right));
    if (!(from < to)) return [];
    const label = row.querySelector("select")?.selectedOptions[0]?.text ?? "";
    return [
      svg("rect", { class: "event", x: from, y: box.top, width: to - from, height: box.bottom - box.top }),
      svg("text", { class: "event-label", x: from + 4, y: box.top + labelHeight * (1 + (i % 2)) }, label),
    ];
  });
}
