// Manual integration. A gesture only fills in the form that a keyboard can fill too; the server computes every preview.

import { on, svg, the } from "./dom.js";
import { send } from "./forms.js";
import { band } from "./gestures.js";
import { swap } from "./live.js";

/** @import { Gesture, Spot } from "./gestures.js" */
/** @import { Plot } from "./plot.js" */

// In pixels: how near a limit must be to be picked up, and a baseline's end to the signal to lie on it.
const reach = 12;
const snap = 6;

/**
 * Gives what a press on the plot does with the chosen tool; null while that is the zoom.
 * @param {Plot} plot
 * @returns {(start: Spot) => Gesture | null}
 */
export function watchIntegration(plot) {
  let tool = "";
  const hint = the(".plot-hint", HTMLElement);
  const form = () => the("#edit", HTMLFormElement);

  on("click", "[data-tool]", (button) => {
    for (const other of document.querySelectorAll("[data-tool]")) other.ariaPressed = String(other === button);
    [tool, hint.textContent] = [button.dataset.tool ?? "", button.title];
    if (tool) the("[name=kind]", HTMLSelectElement, form()).value = tool;
    showFields();
    plot.draw();
  });
  on("change", "#edit [name=kind]", showFields);
  on("submit", "#edit, #undo", async (sent, event) => {
    event.preventDefault();
    plot.area.ariaBusy = "true";
    const page = await send(/** @type {HTMLFormElement} */ (sent), event.submitter);
    plot.area.ariaBusy = "false";
    if (!page) return;
    swap(page, ["plot-spec", "changes", "preview"]);
    // The edits so far travel with each form.
    for (const field of document.querySelectorAll("input[name=edits]")) field.setAttribute("value", the("[name=edits]", HTMLInputElement, page).value);
    the("#save button", HTMLButtonElement).disabled = the("#save button", HTMLButtonElement, page).disabled;
  });
  plot.addEventListener("drawn", () => {
    const handles = tool === "move-limits" ? limits().map(({ x, y }) => svg("circle", { class: "handle", cx: x, cy: y, r: 4 })) : [];
    plot.sketch.before(...handles);
  });
  showFields();

  function showFields() {
    const kind = the("[name=kind]", HTMLSelectElement, form()).value;
    for (const input of form().querySelectorAll("input[data-for]")) {
      const isUsed = input.getAttribute("data-for")?.split(" ").includes(kind);
      input.toggleAttribute("disabled", !isUsed);
      input.parentElement?.toggleAttribute("hidden", !isUsed);
    }
  }

  /** @param {Record<string, number | undefined>} values */
  function propose(values) {
    the("[name=kind]", HTMLSelectElement, form()).value = tool;
    showFields();
    for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (form().querySelectorAll("input[data-for]"))) {
      const value = values[input.name];
      input.value = value === undefined ? "" : String(Number(input.name.endsWith("Min") ? value.toFixed(4) : value.toPrecision(7)));
    }
    form().requestSubmit();
  }

  /** The starts and ends of the peaks in view. */
  function limits() {
    const [lane] = plot.lanes;
    return lane.trace.spec.peaks
      .flatMap((peak) => peak.baseline
        .map(([time, signal], i) => ({ peak, name: i === 0 ? "startMin" : "endMin", x: lane.x(time), y: lane.y(signal) }))
        .filter((_, i) => i === 0 || i === peak.baseline.length - 1))
      .filter(({ x }) => x >= plot.box.left && x <= plot.box.right);
  }

  /** @param {Spot} spot */
  function levelAt(spot) {
    const [lane] = plot.lanes;
    return Math.abs(lane.y(lane.trace.signalAt(plot.valueAt(spot.x))) - spot.y) < snap ? undefined : plot.signalAt(spot.y);
  }

  /** @param {Spot} spot */
  const upright = (spot) => plot.sketch.replaceChildren(svg("path", { class: "guide", d: `M${spot.x} ${plot.box.top}V${plot.box.bottom}` }));

  return (start) => {
    const ends = (/** @type {Spot} */ to) => [start, to].sort((a, b) => a.x - b.x);
    const times = (/** @type {Spot} */ to) => ({ startMin: plot.valueAt(ends(to)[0].x), endMin: plot.valueAt(ends(to)[1].x) });
    switch (tool) {
      case "add":
      case "merge":
        return { move: (to) => band(plot, start, to), drop: (to) => propose(times(to)) };
      case "move-baseline":
        return {
          move: (to) => plot.sketch.replaceChildren(svg("path", { class: "guide", d: `M${start.x} ${start.y}L${to.x} ${to.y}` })),
          drop: (to) => propose({ ...times(to), startSignal: levelAt(ends(to)[0]), endSignal: levelAt(ends(to)[1]) }),
        };
      case "move-limits": {
        const [limit] = limits().filter(({ x }) => Math.abs(x - start.x) <= reach).sort((a, b) => Math.abs(a.x - start.x) - Math.abs(b.x - start.x));
        return limit ? { move: upright, drop: (to) => propose({ timeMin: limit.peak.time, [limit.name]: plot.valueAt(to.x) }) } : null;
      }
      case "split":
        return { click: () => propose({ timeMin: plot.valueAt(start.x) }) };
      case "remove":
        return { click: () => propose({ timeMin: plot.traces[0].spec.peaks[plot.peakAt(start.x) ?? -1]?.time ?? plot.valueAt(start.x) }) };
      default:
        return null;
    }
  };
}
