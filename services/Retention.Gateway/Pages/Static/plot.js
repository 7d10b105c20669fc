import { svg } from "./dom.js";
import { drawAreas, drawAxes, drawLabels, drawSpotlight, drawTrace, marginFor } from "./drawing.js";
import { Trace } from "./trace.js";

/** @import { Box, Lane } from "./drawing.js" */
/** @import { Pair } from "./scales.js" */
/** @import { Spec } from "./trace.js" */

// Above the tallest peak, in pixels: two lines of its label.
const headroom = 34;
const laneTitle = 16;
const narrowestShare = 1e-6;
const colours = 8;
// Any narrower, and the axes alone would not fit.
const leastWidth = 120;

/** Runs on one axis, and the part of them that is in view. It raises "drawn" after each drawing. */
export class Plot extends EventTarget {
  /** @type {Pair} */
  whole = [0, 1];
  /** @type {Pair} */
  view = [0, 1];
  /** How much taller than fits the peaks are drawn. */
  gain = 1;
  /** @type {number | null} The position of the chosen peak. */
  chosen = null;
  /** @type {Box} */
  box = { left: 0, right: 1, top: 0, bottom: 1 };
  /** @type {Lane[]} */
  lanes = [];
  /** What is drawn over the traces while a person drags. */
  sketch = svg("g", {});
  #pause = 0;
  #updates = 0;
  #margin = 56;

  /**
   * @param {HTMLElement} area
   * @param {Spec} spec
   */
  constructor(area, spec) {
    super();
    this.area = area;
    this.spec = spec;
    this.traces = spec.runs.map((run) => new Trace(run));
  }

  async load() {
    await Promise.all(this.traces.map((trace) => trace.load()));
    this.#fit();
    this.draw();
    new ResizeObserver(() => this.draw()).observe(this.area);
  }

  #fit() {
    // An index or mobility scale goes on far beyond the peaks.
    const peaks = this.traces.flatMap((trace) => (trace.spec.knots ? trace.spec.peaks.map((peak) => trace.x(peak.time)) : []));
    const ends = this.traces.flatMap((trace) => trace.extent());
    const margin = (Math.max(...peaks) - Math.min(...peaks)) / 10;
    this.view = this.whole = margin > 0
      ? [Math.max(Math.min(...ends), Math.min(...peaks) - margin), Math.min(Math.max(...ends), Math.max(...peaks) + margin)]
      : [Math.min(...ends), Math.max(...ends)];
  }

  /**
   * Takes new peaks for the same runs, or other runs, of which it shows the stretch that was zoomed to.
   * @param {Spec} spec
   */
  async update(spec) {
    const turn = ++this.#updates;
    if (spec.runs.some((run, i) => run.url !== this.traces[i].spec.url)) {
      const traces = spec.runs.map((run) => new Trace(run));
      this.area.ariaBusy = "true";
      await Promise.all(traces.map((trace) => trace.load()));
      if (turn !== this.#updates) return;
      const zoomed = this.view[0] > this.whole[0] || this.view[1] < this.whole[1] ? this.view : null;
      this.traces = traces;
      this.#fit();
      if (zoomed) this.show(...zoomed);
    }
    this.spec = spec;
    this.traces.forEach((trace, i) => (trace.spec = spec.runs[i]));
    this.draw();
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  show(from, to, gain = this.gain) {
    const [first, last] = this.whole;
    const width = Math.min(Math.max(to - from, (last - first) * narrowestShare), last - first);
    const start = Math.min(Math.max(from, first), last - width);
    [this.view, this.gain] = [[start, start + width], Math.min(Math.max(gain, 0.25), 1e7)];
    this.draw();
    clearTimeout(this.#pause);
    this.#pause = setTimeout(async () => {
      const refined = await Promise.allSettled(this.traces.map((trace) => trace.refine(this.view)));
      if (refined.some((outcome) => outcome.status === "fulfilled" && outcome.value)) this.draw();
    }, 80);
  }

  /**
   * @param {number} factor The new width over the old.
   * @param {number} about The value that stays in its place.
   */
  zoom(factor, about = (this.view[0] + this.view[1]) / 2) {
    this.show(about + (this.view[0] - about) * factor, about + (this.view[1] - about) * factor);
  }

  /** @param {number} share Of the view's width. */
  pan(share) {
    const step = share * (this.view[1] - this.view[0]);
    this.show(this.view[0] + step, this.view[1] + step);
  }

  /** @param {number} pixel */
  valueAt(pixel) {
    const share = (pixel - this.box.left) / (this.box.right - this.box.left);
    return this.view[0] + Math.min(Math.max(share, 0), 1) * (this.view[1] - this.view[0]);
  }

  /** @param {number} pixel */
  signalAt(pixel) {
    const [{ levels: [low, high], box }] = this.lanes;
    return low + ((high - low) * (box.bottom - pixel)) / (box.bottom - box.top);
  }

  /**
   * The position of a single run's peak at a pixel: the nearest of those that cover it or stand within a few pixels.
   * @param {number} pixel
   */
  peakAt(pixel) {
    const [lane, ...others] = this.lanes;
    const time = this.valueAt(pixel);
    const near = lane.trace.spec.peaks
      .map((peak, i) => ({ i, away: Math.abs(lane.x(peak.time) - pixel), covers: peak.baseline[0]?.[0] <= time && time <= (peak.baseline.at(-1)?.[0] ?? 0) }))
      .filter(({ away, covers }) => covers || away < 6)
      .sort((a, b) => a.away - b.away);
    return others.length > 0 ? null : (near[0]?.i ?? null);
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.area;
    if (width < leastWidth) return;
    const { spec, view } = this;
    const hasScale = spec.layout === "shared";
    const box = (this.box = { left: 28, right: width - 16, top: spec.top ? 40 : 12, bottom: height - 40 });
    const levels = this.traces.map((trace) => trace.levels(view));
    // It only ever widens, so that the plot does not jump while it is panned.
    if (hasScale) box.left = this.#margin = Math.max(this.#margin, marginFor(this.#lanes(levels)[0]));
    this.lanes = this.#lanes(levels);
    const groups = this.lanes.map((lane, i) => {
      const times = lane.trace.timesOf(view);
      const group = svg("g", { class: `series-${i % colours}`, "clip-path": `url(#lane-${i})` });
      const frame = svg("rect", { x: box.left, y: lane.box.top, width: box.right - box.left, height: lane.box.bottom - lane.box.top });
      group.append(svg("clipPath", { id: `lane-${i}` }, frame), ...(this.lanes.length === 1 ? drawAreas(lane, times) : []), drawTrace(lane, times));
      if (this.lanes.length === 1) {
        group.append(...drawLabels(lane, times, this.chosen, (peak) => (peak.name ? [[peak.name, peak.value], [peak.value]] : [[peak.value]])));
      } else if (spec.layout === "stacked") {
        group.append(
          ...drawLabels({ ...lane, box: { ...lane.box, top: lane.box.top + laneTitle } }, times, null, (peak) => (peak.name ? [[peak.name]] : [])),
          svg("text", { class: "lane", x: box.left + 8, y: lane.box.top + laneTitle - 2 }, lane.trace.spec.label));
      }
      return group;
    });
    this.area.replaceChildren(svg("svg", { "aria-hidden": "true" }, drawAxes(spec, box, view, hasScale ? this.lanes[0] : null), ...groups, this.sketch));
    this.area.querySelector(`[data-peak="${this.chosen}"]`)?.classList.add("chosen");
    groups[0].prepend(...drawSpotlight(this.lanes[0], this.chosen));
    this.area.ariaBusy = "false";
    this.dispatchEvent(new Event("drawn"));
  }

  /**
   * @param {Pair[]} own The signals that each trace spans in the view.
   * @returns {Lane[]}
   */
  #lanes(own) {
    const { box, view, spec } = this;
    const height = (box.bottom - box.top) / (spec.layout === "stacked" ? own.length : 1);
    return this.traces.map((trace, i) => {
      const [low, high] = spec.layout === "shared" ? [Math.min(...own.map(([level]) => level)), Math.max(...own.map(([, level]) => level))] : own[i];
      const top = box.top + (spec.layout === "stacked" ? i * height : 0);
      const perPixel = (high - low) / this.gain / (height - Math.min(headroom, height / 2.5) - 8);
      /** @type {Pair} */
      const levels = [low - 8 * perPixel, low + (height - 8) * perPixel];
      return {
        trace,
        levels,
        box: { ...box, top, bottom: top + height },
        x: (time) => box.left + ((box.right - box.left) * (trace.x(time) - view[0])) / (view[1] - view[0]),
        y: (signal) => top + height - (signal - levels[0]) / perPixel,
      };
    });
  }
}
