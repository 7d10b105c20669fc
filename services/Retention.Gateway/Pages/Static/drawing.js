// Turns traces into SVG.

import { svg } from "./dom.js";
import { along, invert, ticks } from "./scales.js";

/** @import { Pair } from "./scales.js" */
/** @import { Peak, Spec, Trace } from "./trace.js" */
/** @typedef {{ left: number, right: number, top: number, bottom: number }} Box */
/** @typedef {{ trace: Trace, box: Box, levels: Pair, x: (time: number) => number, y: (signal: number) => number }} Lane */

// Of Inter at 11 px, a little more than the average.
const letterWidth = 6.2;
const lineHeight = 12.5;
const longestName = 26;

/** @param {Pair[]} points */
const path = (points) => points.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${Math.max(-1e5, Math.min(1e5, y)).toFixed(1)}`).join("");

/**
 * Of each pixel's points, only the lowest and the highest, in their order.
 * @param {Pair[]} points
 */
function thin(points) {
  /** @type {Pair[]} */
  const kept = [];
  for (let start = 0, end = 0; start < points.length; start = end) {
    let [low, high] = [start, start];
    for (; end < points.length && (end === start || Math.floor(points[end][0]) === Math.floor(points[start][0])); end++) {
      if (points[end][1] < points[low][1]) low = end;
      if (points[end][1] > points[high][1]) high = end;
    }
    for (const i of new Set([start, Math.min(low, high), Math.max(low, high), end - 1])) kept.push(points[i]);
  }
  return kept;
}

/**
 * @param {Lane} lane
 * @param {Pair[]} points
 * @returns {Pair[]}
 */
const place = (lane, points) => points.map(([time, signal]) => [lane.x(time), lane.y(signal)]);

/** @param {Lane} lane */
const signalTicks = ({ levels, box }) => ticks(levels[0], levels[1], (box.bottom - box.top) / 36);

/**
 * The room that the left axis needs for its title and its longest number.
 * @param {Lane} lane
 */
export const marginFor = (lane) => 28 + 7 * Math.max(0, ...signalTicks(lane).map(({ label }) => label.length));

/**
 * @param {Spec} spec
 * @param {Box} box
 * @param {Pair} view
 * @param {Lane | null} lane The one whose signal the left axis shows.
 */
export function drawAxes(spec, box, view, lane) {
  const { left, right, top, bottom } = box;
  const x = (/** @type {number} */ value) => left + ((right - left) * (value - view[0])) / (view[1] - view[0]);
  const group = svg("g", {}, svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }));
  for (const { value, label } of ticks(view[0], view[1], (right - left) / 55)) {
    group.append(svg("path", { class: "axis", d: `M${x(value)} ${bottom}v4` }), svg("text", { x: x(value), y: bottom + 16, "text-anchor": "middle" }, label));
    if (!lane) group.prepend(svg("path", { class: "grid", d: `M${x(value)} ${top}V${bottom}` }));
  }
  for (const { value, label } of lane ? signalTicks(lane) : []) {
    const y = lane?.y(value) ?? 0;
    group.prepend(svg("path", { class: "grid", d: `M${left} ${y}H${right}` }), svg("text", { x: left - 6, y: y + 4, "text-anchor": "end" }, label));
  }
  group.append(
    svg("text", { class: "axis-label", x: (left + right) / 2, y: bottom + 32, "text-anchor": "middle" }, spec.xLabel),
    svg("text", { class: "axis-label", transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, spec.yLabel));
  if (!spec.top) return group;

  const { knots, label } = spec.top;
  const inverse = invert(knots);
  const [from, to] = [Math.max(view[0], knots[0][0]), Math.min(view[1], knots[knots.length - 1][0])];
  const ends = [along(knots, from), along(knots, to)].sort((a, b) => a - b);
  group.append(
    svg("path", { class: "axis", d: `M${left} ${top}H${right}` }),
    svg("text", { class: "axis-label", x: (left + right) / 2, y: top - 23, "text-anchor": "middle" }, label));
  let last = -Infinity;
  for (const tick of from < to ? ticks(ends[0], ends[1], (x(to) - x(from)) / 44) : []) {
    const at = x(along(inverse, tick.value));
    group.append(svg("path", { class: "axis", d: `M${at} ${top}v-4` }));
    if (Math.abs(at - last) < 36) continue;
    group.append(svg("text", { x: at, y: top - 8, "text-anchor": "middle" }, tick.label));
    last = at;
  }
  return group;
}

/**
 * @param {Lane} lane
 * @param {Pair} times
 */
export function drawTrace(lane, times) {
  const { trace } = lane;
  if (!trace.isTable) return svg("path", { class: "trace", d: path(thin(place(lane, trace.between(times, 1)))) });
  const sticks = trace.spec.peaks.map((peak) => path(place(lane, [[peak.time, 0], [peak.time, peak.size]])));
  return svg("path", { class: "stick", d: sticks.join("") });
}

/**
 * Each peak's area, with its baseline and limits.
 * @param {Lane} lane
 * @param {Pair} times
 */
export function drawAreas(lane, [from, to]) {
  return lane.trace.spec.peaks.flatMap((peak, i) => {
    const [start, end] = [peak.baseline[0]?.[0], peak.baseline.at(-1)?.[0]];
    if (end === undefined || end < from || start > to) return [];
    const [first, last] = place(lane, [start, end].map((time) => [time, lane.trace.signalAt(time)]));
    const baseline = place(lane, peak.baseline);
    const outline = [first, ...thin(place(lane, lane.trace.between([start, end]))), last, ...baseline.toReversed()];
    const limits = [baseline[0], baseline[baseline.length - 1]].map(([x, y]) => path([[x, y - 3], [x, y + 3]]));
    return [
      svg("path", { class: `shade${i % 2 ? " odd" : ""}${peak.isManual ? " manual" : ""}`, "data-peak": i, d: `${path(outline)}Z` }),
      svg("path", { class: "baseline", d: path([first, ...baseline, last]) + limits.join("") }),
    ];
  });
}

/**
 * A band behind the chosen peak, which may itself be too small to find.
 * @param {Lane} lane
 * @param {number | null} chosen
 */
export function drawSpotlight(lane, chosen) {
  const peak = lane.trace.spec.peaks[chosen ?? -1];
  if (!peak) return [];
  const from = Math.min(lane.x(peak.baseline[0]?.[0] ?? peak.time), lane.x(peak.time) - 4);
  const to = Math.max(lane.x(peak.baseline.at(-1)?.[0] ?? peak.time), lane.x(peak.time) + 4);
  return [svg("rect", { class: "spotlight", x: from, y: lane.box.top, width: to - from, height: lane.box.bottom - lane.box.top })];
}

/**
 * Labels for as many peaks as have room: the chosen one first, then those with names, then the tallest.
 * @param {Lane} lane
 * @param {Pair} times
 * @param {number | null} chosen
 * @param {(peak: Peak) => string[][]} forms A peak's possible labels, as lines, the fullest first.
 */
export function drawLabels(lane, [from, to], chosen, forms) {
  const { trace, box } = lane;
  const tops = trace.spec.peaks
    .map((peak, i) => ({ peak, i, x: lane.x(peak.time), y: lane.y(trace.apexOf(peak)) }))
    .filter(({ peak }) => peak.time >= from && peak.time <= to)
    .sort((a, b) => +(b.i === chosen) - +(a.i === chosen) || +!!b.peak.name - +!!a.peak.name || a.y - b.y);
  /** @type {Box[]} */
  const taken = [];
  return tops.flatMap(({ peak, i, x, y }) => {
    for (const form of forms(peak)) {
      const lines = form.map((line) => (line.length > longestName ? `${line.slice(0, longestName - 1)}…` : line));
      const [half, height] = [(letterWidth * Math.max(...lines.map((line) => line.length))) / 2 + 2, lineHeight * lines.length];
      const centre = Math.min(Math.max(x, box.left + half), box.right - half);
      const bottom = Math.min(Math.max(y - 4, box.top + height + 2), box.bottom - 2);
      const room = { left: centre - half, right: centre + half, top: bottom - height, bottom };
      const hitsLabel = taken.some((other) => room.left < other.right && other.left < room.right && room.top < other.bottom && other.top < room.bottom);
      const hitsPeak = tops.some((other) => other.i !== i && other.x > room.left && other.x < room.right && other.y < Math.min(y, bottom) - 2);
      if (hitsLabel || (hitsPeak && i !== chosen)) continue;
      taken.push(room);
      const spans = lines.map((line, row) =>
        svg("tspan", { x: centre, y: room.top + lineHeight * (row + 1) - 2, class: form[row] === peak.name ? "compound" : "" }, line));
      return [svg("text", { class: i === chosen ? "label chosen" : "label" }, ...spans)];
    }
    return [];
  });
}
