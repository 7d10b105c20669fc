// Zooming and panning, by pointer, wheel, keys and buttons.

import { svg, the } from "./dom.js";
import { along } from "./scales.js";

/** @import { Plot } from "./plot.js" */
/** @typedef {{ x: number, y: number }} Spot In pixels of the plot. */
/**
 * What pressing on the plot does.
 * @typedef {object} Gesture
 * @property {(to: Spot) => void} [move]
 * @property {(to: Spot) => void} [drop] At the end of a drag.
 * @property {() => void} [click] In place of a drag.
 */

// A hand that clicks moves by less.
const leastDrag = 4;

/** @type {Record<string, string>} */
const keys = { ArrowLeft: "left", ArrowRight: "right", ArrowUp: "taller", ArrowDown: "shorter", "+": "in", "=": "in", "-": "out", 0: "reset" };

/**
 * Marks the stretch between two spots.
 * @param {Plot} plot
 * @param {Spot} from
 * @param {Spot} to
 */
export function band(plot, from, to) {
  const { top, bottom } = plot.box;
  plot.sketch.replaceChildren(svg("rect", { class: "band", x: Math.min(from.x, to.x), y: top, width: Math.abs(to.x - from.x), height: bottom - top }));
}

/**
 * @param {Plot} plot
 * @param {HTMLElement} figure
 * @param {(at: Spot) => Gesture} tool What a press does, besides or in place of zooming.
 */
export function watchGestures(plot, figure, tool) {
  const { area } = plot;
  /** @type {Record<string, () => void>} */
  const moves = {
    left: () => plot.pan(-0.2),
    right: () => plot.pan(0.2),
    in: () => plot.zoom(0.5, plot.traces[0].spec.peaks[plot.chosen ?? -1]?.time),
    out: () => plot.zoom(2),
    taller: () => plot.show(...plot.view, plot.gain * 2),
    shorter: () => plot.show(...plot.view, plot.gain / 2),
    reset: () => plot.show(...plot.whole, 1),
  };
  for (const button of figure.querySelectorAll("[data-move]")) button.addEventListener("click", moves[button.getAttribute("data-move") ?? ""]);
  area.addEventListener("dblclick", moves.reset);
  area.addEventListener("keydown", (event) => {
    if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    moves[keys[event.key]]();
  });

  /** @param {MouseEvent} event */
  function spotOf(event) {
    const frame = area.getBoundingClientRect();
    return { x: Math.min(Math.max(event.clientX - frame.left, plot.box.left), plot.box.right), y: event.clientY - frame.top };
  }

  // A plain wheel scrolls the page. A pinch on a touchpad comes as a wheel with Ctrl.
  area.addEventListener("wheel", (event) => {
    if (event.ctrlKey || event.metaKey) plot.zoom(Math.exp(Math.min(Math.max(event.deltaY, -30), 30) / 100), plot.valueAt(spotOf(event).x));
    else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) plot.pan(event.deltaX / area.clientWidth);
    else return;
    event.preventDefault();
  }, { passive: false });

  /** @type {{ start: Spot, gesture: Gesture, hasMoved: boolean } | null} */
  let press = null;
  const readout = the(".plot-readout", HTMLElement, figure);

  function release() {
    press = null;
    plot.sketch.replaceChildren();
  }

  area.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const start = spotOf(event);
    const own = event.shiftKey ? panning(plot, start) : tool(start);
    press = { start, gesture: own.move ? own : { ...zooming(plot, start), ...own }, hasMoved: false };
    area.setPointerCapture(event.pointerId);
  });
  area.addEventListener("pointermove", (event) => {
    const spot = spotOf(event);
    readout.textContent = describe(plot, spot);
    if (press && (press.hasMoved ||= Math.abs(spot.x - press.start.x) >= leastDrag)) press.gesture.move?.(spot);
  });
  area.addEventListener("pointerup", (event) => {
    const ended = press;
    release();
    if (ended?.hasMoved) ended.gesture.drop?.(spotOf(event));
    else ended?.gesture.click?.();
  });
  area.addEventListener("pointercancel", release);
  area.addEventListener("pointerleave", () => (readout.textContent = ""));
  document.addEventListener("keydown", (event) => event.key === "Escape" && release());
}

/**
 * @param {Plot} plot
 * @param {Spot} start
 * @returns {Gesture}
 */
const zooming = (plot, start) => ({
  move: (to) => band(plot, start, to),
  drop: (to) => plot.show(plot.valueAt(Math.min(start.x, to.x)), plot.valueAt(Math.max(start.x, to.x)), 1),
});

/**
 * @param {Plot} plot
 * @param {Spot} last
 * @returns {Gesture}
 */
const panning = (plot, last) => ({
  move(to) {
    plot.pan((last.x - to.x) / (plot.box.right - plot.box.left));
    last = to;
  },
});

/**
 * The values under the pointer.
 * @param {Plot} plot
 * @param {Spot} spot
 */
function describe(plot, spot) {
  const { xLabel, yLabel, top } = plot.spec;
  const [value, [trace, ...others]] = [plot.valueAt(spot.x), plot.traces];
  const parts = [`${xLabel} ${value.toPrecision(5)}`];
  if (top && value >= top.knots[0][0] && value <= top.knots[top.knots.length - 1][0]) parts.push(`${top.label} ${along(top.knots, value).toFixed(1)}`);
  if (others.length === 0 && !trace.isTable && !trace.spec.knots) parts.push(`${yLabel} ${trace.signalAt(value).toPrecision(5)}`);
  return parts.join("  ·  ");
}
