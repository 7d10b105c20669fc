// The arithmetic of axes.

/** @typedef {[number, number]} Pair */

/**
 * The first position whose value is not below the one sought.
 * @param {number} count
 * @param {(position: number) => number} valueAt Rising with the position.
 * @param {number} sought
 */
export function search(count, valueAt, sought) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) < sought) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The value of the line through some points, which goes straight on beyond its ends.
 * @param {Pair[]} knots At least two, rising in their first number.
 * @param {number} at
 */
export function along(knots, at) {
  const high = Math.min(Math.max(search(knots.length, (i) => knots[i][0], at), 1), knots.length - 1);
  const [[x0, y0], [x1, y1]] = [knots[high - 1], knots[high]];
  return x1 === x0 ? y0 : y0 + ((y1 - y0) * (at - x0)) / (x1 - x0);
}

/**
 * @param {Pair[]} knots
 * @returns {Pair[]}
 */
export const invert = (knots) => knots.map(([x, y]) => /** @type {Pair} */ ([y, x])).sort((a, b) => a[0] - b[0]);

/**
 * Round values within a range, at most about so many, with their labels.
 * @param {number} from
 * @param {number} to
 * @param {number} most
 */
export function ticks(from, to, most) {
  const least = (to - from) / Math.max(most, 2);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  if (!(step > 0)) return [];
  const first = Math.ceil(from / step);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const spell = (/** @type {number} */ value) =>
    value === 0 ? "0" : decimals > 6 || step >= 1e6 ? Number(value.toPrecision(12)).toExponential().replace("+", "") : value.toFixed(decimals);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step)
    .map((value) => ({ value, label: spell(value).replaceAll("-", "−") }));
}
