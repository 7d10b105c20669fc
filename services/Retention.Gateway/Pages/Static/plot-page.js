// Joins a plot to the rest of its page: the table of peaks, and the tools that the page offers.

import { on, the } from "./dom.js";
import { watchGestures } from "./gestures.js";
import { watchIntegration } from "./integration.js";
import { watchMethodBuilder } from "./method-builder.js";
import { Plot } from "./plot.js";

/** @returns {import("./trace.js").Spec} */
const readSpec = () => JSON.parse(the("#plot-spec", HTMLElement).dataset.spec ?? "");

/** @param {HTMLElement} figure */
export async function showPlot(figure) {
  const plot = new Plot(the(".plot-area", HTMLElement, figure), readSpec());
  const chosen = document.querySelector("tr.chosen[data-peak]")?.getAttribute("data-peak");
  plot.chosen = chosen ? Number(chosen) : null;
  try {
    await plot.load();
  } catch (fault) {
    Object.assign(plot.area, { ariaBusy: "false", textContent: fault instanceof Error ? fault.message : "The trace cannot be loaded." });
    return;
  }

  /**
   * @param {number | null} position
   * @param {boolean} follows Whether to follow the row's link, which a click on the link itself has done.
   */
  function choose(position, follows) {
    const row = document.querySelector(`tr[data-peak="${position}"]`);
    for (const other of document.querySelectorAll("tr.chosen[data-peak]")) other.classList.remove("chosen");
    row?.classList.add("chosen");
    reveal(row);
    if (follows) /** @type {HTMLElement | null | undefined} */ (row?.querySelector("a[data-swaps]"))?.click();
    plot.chosen = position;
    const [[from, to], time] = [plot.view, plot.traces[0].spec.peaks[position ?? -1]?.time];
    if (time < from || time > to) plot.show(time - (to - from) / 2, time + (to - from) / 2);
    else plot.draw();
  }

  on("click", "tr[data-peak]", (row, event) => choose(Number(row.dataset.peak), !(event.target instanceof HTMLAnchorElement)));
  on("dblclick", "tr[data-peak]", (row) => {
    const { baseline } = plot.traces[0].spec.peaks[Number(row.dataset.peak)];
    const [start, end] = [baseline[0]?.[0], baseline.at(-1)?.[0]];
    if (end !== undefined) plot.show(2 * start - end, 2 * end - start, 1);
  });
  on("pointerover", "main", (main, event) => {
    const position = /** @type {Element} */ (event.target).closest("[data-peak]")?.getAttribute("data-peak");
    for (const element of main.querySelectorAll("[data-peak]")) element.classList.toggle("pointed", element.getAttribute("data-peak") === position);
  });
  document.addEventListener("swapped", () => void plot.update(readSpec()));
  reveal(document.querySelector("tr.chosen[data-peak]"));

  const editing = watchTools(plot);
  watchGestures(plot, figure, (spot) => editing?.(spot) ?? { click: () => plot.peakAt(spot.x) !== null && choose(plot.peakAt(spot.x), true) });
}

/** @param {Plot} plot */
function watchTools(plot) {
  if (document.getElementById("method-builder")) return watchMethodBuilder(plot);
  return document.getElementById("changes") ? watchIntegration(plot) : null;
}

/**
 * Scrolls a row into its table's frame, and leaves the page where it is.
 * @param {Element | null} row
 */
function reveal(row) {
  const sheet = row?.closest(".sheet");
  if (!row || !sheet) return;
  const [own, frame] = [row.getBoundingClientRect(), sheet.getBoundingClientRect()];
  if (own.top < frame.top + 2 * own.height || own.bottom > frame.bottom) sheet.scrollTop += own.top - frame.top - frame.height / 2;
}
