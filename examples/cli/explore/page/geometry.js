// Convex sets, in coordinates in which the image's vertices span the unit cube.

/**
 * @typedef {number[]} Point
 * @typedef {object} Region
 * @property {Point[]} points
 * @property {Point[]} rays both senses of each line too
 * @property {number[][]} halfspaces [w..., t] for w * z >= t; both sides of each equation too
 * @property {Piece[]} [pieces] with integer variables these are the outcomes: it has their points, and no halfspace
 * @property {boolean} [isPartial] the true set may be larger
 * @typedef {{low: Point, high: Point}} Box a side without a bound is infinite
 */

/** In pictures, what is unbounded ends this far out. */
const FAR = 1e4;

/** @type {WeakMap<Region, Map<string, any>>} */
const DERIVED = new WeakMap();

/**
 * Keeps the last thing of a name that was computed from a region.
 * @template T
 * @param {Region} region @param {string} name @param {unknown} inputs @param {() => T} compute
 * @returns {T}
 */
function cached(region, name, inputs, compute) {
  const all = DERIVED.get(region) || new Map();
  DERIVED.set(region, all);
  const key = JSON.stringify(inputs);
  if (all.get(name)?.key !== key) {
    all.set(name, {key, value: compute()});
  }
  return all.get(name).value;
}

/** @param {Point} a @param {Point} b it may be longer */
function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

/** @param {Point} a @param {number} factor @param {Point} b */
function plus(a, factor, b) {
  return a.map((entry, i) => entry + factor * b[i]);
}

/** @param {Point} a @param {Point} b */
function distance(a, b) {
  return Math.hypot(...plus(a, -1, b));
}

/** @param {number} size @param {number} i @param {number} sign */
function axis(size, i, sign) {
  return Array.from({length: size}, (_, k) => (k === i ? sign : 0));
}

/** @param {Point} z @param {Box} box */
function isInBox(z, {low, high}) {
  return z.every((entry, i) => low[i] - 1e-9 <= entry && entry <= high[i] + 1e-9);
}

/** @param {Box} box @param {number} margin @returns {Box} */
function widened({low, high}, margin) {
  return {low: low.map((z) => z - margin), high: high.map((z) => z + margin)};
}

/** @param {Box} a @param {Box} b @returns {Box} */
function overlap(a, b) {
  return {low: a.low.map((z, i) => Math.max(z, b.low[i])), high: a.high.map((z, i) => Math.min(z, b.high[i]))};
}

/** @param {number} value @param {number} low @param {number} high */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/**
 * The item with the least key.
 * @template T
 * @param {T[]} items @param {(item: T) => number} key
 */
function least(items, key) {
  const keys = items.map(key);
  return items[keys.reduce((best, own, k) => (own < keys[best] ? k : best), 0)];
}

/**
 * The corners of the convex hull, counterclockwise in the coordinates i and j.
 * @param {Point[]} points @param {number} i @param {number} j
 */
function convexHull(points, i, j) {
  const sorted = [...points].sort((a, b) => a[i] - b[i] || a[j] - b[j]);
  /** @param {Point[]} order */
  const half = (order) => {
    /** @type {Point[]} */
    const chain = [];
    for (const c of order) {
      while (chain.length > 1) {
        const [a, b] = chain.slice(-2);
        if ((b[i] - a[i]) * (c[j] - a[j]) > (b[j] - a[j]) * (c[i] - a[i])) {
          break;
        }
        chain.pop();
      }
      chain.push(c);
    }
    return chain.slice(0, -1);
  };
  return sorted.length < 2 ? sorted : [...half(sorted), ...half([...sorted].reverse())];
}

/**
 * The polygon of the points and rays, which lie in a plane on which i and j are coordinates.
 * @param {Point[]} points @param {Point[]} rays @param {number} i @param {number} j
 */
function polygonOf(points, rays, i, j) {
  return rays.reduce((corners, ray) => {
    const length = Math.hypot(ray[i], ray[j]);
    return length < 1e-9 ? corners : convexHull([...corners, ...corners.map((z) => plus(z, FAR / length, ray))], i, j);
  }, convexHull(points, i, j));
}

/** @param {Point[]} polygon @param {Point} low @param {Point} high */
function clipToBox(polygon, low, high) {
  /** @param {Point[]} corners @param {(z: Point) => number} slack */
  const clip = (corners, slack) => corners.flatMap((from, k) => {
    const to = corners[(k + 1) % corners.length];
    const [here, there] = [slack(from), slack(to)];
    const crossing = here * there < 0 ? [plus(from, here / (here - there), plus(to, -1, from))] : [];
    return here >= 0 ? [from, ...crossing] : crossing;
  });
  return low.reduce((rest, _, i) => clip(clip(rest, (z) => z[i] - low[i]), (z) => high[i] - z[i]), polygon);
}

/** @param {Point[]} polygon */
function edgesOf(polygon) {
  return polygon.map((from, k) => [from, plus(polygon[(k + 1) % polygon.length], -1, from)]);
}

/** @param {Point[]} polygon @param {Point} z */
function nearestOnOutline(polygon, z) {
  const feet = edgesOf(polygon).map(([from, along]) =>
    plus(from, clamp(dot(plus(z, -1, from), along) / (dot(along, along) || 1), 0, 1), along));
  return least(feet, (foot) => distance(foot, z));
}

/** @param {Point[]} polygon convex, in either sense @param {Point} z */
function nearestInPolygon(polygon, z) {
  const sides = edgesOf(polygon).map(([from, along]) => along[0] * (z[1] - from[1]) - along[1] * (z[0] - from[0]));
  return sides.every((side) => side >= 0) !== sides.every((side) => side <= 0) ? z : nearestOnOutline(polygon, z);
}

/**
 * The facets of a region in three dimensions.
 * @param {Region} region
 * @returns {{normal: Point, corners: Point[]}[]}
 */
function facesOf(region) {
  const tolerance = 1e-7;
  // Most blocks of neighbouring vertices lie clear of a facet.
  /** @type {{points: Point[], low: Point, high: Point}[]} */
  const blocks = [];
  for (let start = 0; start < region.points.length; start += 64) {
    const points = region.points.slice(start, start + 64);
    const columns = [0, 1, 2].map((i) => points.map((z) => z[i]));
    blocks.push({points, low: columns.map((all) => Math.min(...all)), high: columns.map((all) => Math.max(...all))});
  }
  return region.halfspaces.map((h) => {
    const normal = h.slice(0, 3);
    const points = blocks
      .filter(({low, high}) => h[0] * (h[0] > 0 ? low : high)[0] + h[1] * (h[1] > 0 ? low : high)[1] +
                               h[2] * (h[2] > 0 ? low : high)[2] <= h[3] + tolerance)
      .flatMap((block) => block.points.filter((z) => dot(z, h) <= h[3] + tolerance));
    const steepest = least([0, 1, 2], (i) => -Math.abs(h[i]));
    const rays = region.rays.filter((ray) => dot(ray, h) <= tolerance);
    return {normal, corners: polygonOf(points, rays, (steepest + 1) % 3, (steepest + 2) % 3)};
  });
}
