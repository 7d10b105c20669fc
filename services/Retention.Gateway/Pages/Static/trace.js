import { along, invert, search } from "./scales.js";

/** @import { Pair } from "./scales.js" */
/** @typedef {{ time: number, size: number, baseline: Pair[], name: string | null, value: string, isManual: boolean }} Peak */
/** @typedef {{ label: string, url: string | null, points: string | null, peaks: Peak[], knots: Pair[] | null }} RunSpec */
/** @typedef {{ xLabel: string, yLabel: string, runs: RunSpec[], top: { label: string, knots: Pair[] } | null, layout: string }} Spec */

// The server reduces any stretch to this many points, so a shorter answer is complete.
const mostPoints = 8192;

/** One run in a plot: its outline, with the stretch in view in more detail. Its x is the plot's, which need not be time. */
export class Trace {
  /** @type {Pair[]} Times and signals. */
  points = [];
  /** @type {Pair[]} */
  #outline = [];
  /** @type {Pair} The times between which every point is known. */
  #complete = [0, 0];
  #requests = 0;

  /** @param {RunSpec} spec */
  constructor(spec) {
    this.spec = spec;
    this.inverse = spec.knots && invert(spec.knots);
  }

  get isTable() {
    return !this.spec.url && !this.spec.points;
  }

  async load() {
    if (this.spec.url) this.points = this.#outline = await this.#fetch("");
    else if (this.spec.points) this.points = this.#outline = pairsOf(Uint8Array.from(atob(this.spec.points), (byte) => byte.charCodeAt(0)).buffer);
    if (!this.spec.url || this.points.length < mostPoints) this.#complete = [-Infinity, Infinity];
  }

  /**
   * Fetches a stretch in detail, unless it is known; says whether anything came.
   * @param {Pair} view
   */
  async refine(view) {
    const [from, to] = this.timesOf(view);
    const turn = ++this.#requests;
    if (from >= this.#complete[0] && to <= this.#complete[1]) return false;
    const [first, last] = [this.#outline[0][0], this.#outline[this.#outline.length - 1][0]];
    if (to - from > (last - first) / 3) return false;
    // With a margin, so that panning starts from what is known.
    const [start, end] = [from - (to - from) / 2, to + (to - from) / 2];
    const detail = await this.#fetch(`${this.spec.url?.includes("?") ? "&" : "?"}${new URLSearchParams({ from: `${start}`, to: `${end}` })}`);
    if (turn !== this.#requests || detail.length === 0) return false;
    this.#complete = detail.length < mostPoints ? [start, end] : [0, 0];
    const [before, after] = [detail[0][0], detail[detail.length - 1][0]];
    this.points = [...this.#outline.filter(([time]) => time < before), ...detail, ...this.#outline.filter(([time]) => time > after)];
    return true;
  }

  /** @param {number} time */
  x(time) {
    return this.spec.knots ? along(this.spec.knots, time) : time;
  }

  /**
   * The times that a range of x covers, as far as the run's scale reaches.
   * @param {Pair} range
   * @returns {Pair}
   */
  timesOf(range) {
    const inverse = this.inverse;
    if (!inverse) return range;
    const [one, other] = range.map((x) => along(inverse, Math.min(Math.max(x, inverse[0][0]), inverse[inverse.length - 1][0])));
    return [Math.min(one, other), Math.max(one, other)];
  }

  /** The least and greatest x that it reaches. */
  extent() {
    const times = this.points.length > 0 ? this.points.map(([time]) => time) : [0, 1.08 * (this.spec.peaks.at(-1)?.time ?? 1)];
    const [from, to] = this.timesOf([-Infinity, Infinity]);
    return [this.x(Math.max(from, times[0])), this.x(Math.min(to, times[times.length - 1]))].sort((a, b) => a - b);
  }

  /**
   * The points between two times, and so many beyond at each end.
   * @param {Pair} times
   */
  between([from, to], beyond = 0) {
    const [first, last] = [from, to].map((time) => search(this.points.length, (i) => this.points[i][0], time));
    return this.points.slice(Math.max(0, first - beyond), last + beyond);
  }

  /** @param {number} time */
  signalAt(time) {
    return this.points.length > 1 ? along(this.points, time) : 0;
  }

  /**
   * The level of a peak's top. In an outline, the point at its time may be missing, but a neighbour holds its height.
   * @param {Peak} peak
   */
  apexOf(peak) {
    if (this.isTable) return peak.size;
    const near = this.between([peak.time, peak.time], 1).map(([, signal]) => signal);
    return peak.baseline.length > 1 && this.signalAt(peak.time) < along(peak.baseline, peak.time) ? Math.min(...near) : Math.max(...near);
  }

  /**
   * The signals that a view should span. What is far taller than any peak, such as a solvent that was left out, is cut off.
   * @param {Pair} view
   * @returns {Pair}
   */
  levels(view) {
    const [from, to] = this.timesOf(view);
    const tops = this.spec.peaks.filter((peak) => peak.time >= from && peak.time <= to).map((peak) => this.apexOf(peak));
    const signals = this.isTable ? [0, ...tops] : this.between([from, to], 1).map(([, signal]) => signal);
    const [low, high, tallest] = [Math.min(...signals), Math.max(...signals), Math.max(...tops)];
    if (!(high > low)) return Number.isFinite(low) ? [low, low + 1] : [0, 1];
    const isWhole = view[1] - view[0] > 0.5 * (this.extent()[1] - this.extent()[0]);
    const rises = this.spec.peaks.every((peak) => peak.baseline.length < 2 || this.apexOf(peak) >= along(peak.baseline, peak.time));
    return [low, isWhole && rises && tallest > low && high - low > 3 * (tallest - low) ? tallest : high];
  }

  /**
   * @param {string} query
   * @returns {Promise<Pair[]>}
   */
  async #fetch(query) {
    const answer = await fetch(this.spec.url + query);
    if (!answer.ok || answer.redirected) throw new Error(`The trace of ${this.spec.label} cannot be loaded. Load the page again.`);
    return pairsOf(await answer.arrayBuffer());
  }
}

/**
 * @param {ArrayBuffer} bytes All the times, then all the signals.
 * @returns {Pair[]}
 */
function pairsOf(bytes) {
  const values = new Float64Array(bytes);
  return Array.from({ length: values.length / 2 }, (_, i) => [values[i], values[values.length / 2 + i]]);
}
