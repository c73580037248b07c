// What remains of a region within bounds. The page answers that itself, so that a file needs no solver for it.

/** @typedef {{z: Point, isUnbounded: boolean}} Optimum if the cost is unbounded, z is only feasible */

/**
 * The dual simplex method, for few coordinates and many halfspaces. It starts from a corner of an infinitely large box,
 * so its point is near + M * far, with M larger than any number.
 * @param {number[][]} halfspaces @param {Box} box @param {Point} cost
 * @returns {Optimum | null} null if nothing is feasible
 */
function solveLp(halfspaces, {low, high}, cost) {
  const size = cost.length;
  const tilted = cost.map((entry, i) => entry + 1e-10 * (1 + Math.sin(i + 1) / 2)); // against cycling
  const known = low.flatMap((bound, i) => [[...axis(size, i, 1), bound], [...axis(size, i, -1), -high[i]]])
    .filter((h) => Number.isFinite(h[size]));
  let near = cost.map(() => 0);
  let far = tilted.map((entry) => -Math.sign(entry));
  let edges = far.map((sign, i) => axis(size, i, -sign));
  const isFar = () => far.some((entry) => Math.abs(entry) > 1e-12);
  /** @param {number[]} h */
  const slope = (h) => {
    const own = dot(far, h);
    return Math.abs(own) > 1e-9 ? own : 0;
  };
  /** @param {number[][]} candidates */
  const mostViolated = (candidates) => {
    let [worst, steepest, excess] = [-1, 0, 1e-10];
    const isNear = !isFar();
    for (let k = 0; k < candidates.length; k++) {
      const ownSlope = isNear ? 0 : slope(candidates[k]);
      const ownExcess = candidates[k][size] - dot(near, candidates[k]);
      if (ownSlope < steepest || (ownSlope === steepest && ownExcess > excess)) {
        worst = k;
        steepest = ownSlope;
        excess = ownExcess;
      }
    }
    return candidates[worst];
  };
  for (let step = 0; step < 200 * size; step++) {
    const h = mostViolated(known) || mostViolated(halfspaces);
    if (!h) {
      break;
    }
    if (!known.includes(h)) {
      known.push(h);
    }
    const leaving = least(edges.filter((edge) => dot(edge, h) > 1e-11), (edge) => dot(edge, tilted) / dot(edge, h));
    if (!leaving) {
      return null;
    }
    const pivot = leaving.map((entry) => entry / dot(leaving, h));
    [near, far] = [plus(near, h[size] - dot(near, h), pivot), plus(far, -slope(h), pivot)];
    edges = edges.map((edge) => (edge === leaving ? pivot : plus(edge, -dot(edge, h), pivot)));
  }
  const needed = !isFar() ? 0 : [...known, ...halfspaces]
    .reduce((most, h) => (slope(h) > 0 ? Math.max(most, (h[size] - dot(near, h)) / slope(h)) : most), 0);
  return {z: plus(near, needed, far), isUnbounded: slope(cost) < 0};
}

/**
 * @param {Region} region @param {Box} box @param {Point} cost
 * @returns {Optimum | null} null if nothing remains
 */
function minimize(region, box, cost) {
  if (region.pieces) {
    return cheapestOfPieces(region.pieces, box, cost) || null;
  }
  const best = hasFacets(region) && solveLp(region.halfspaces, box, cost);
  // Rounding can hide that just a vertex remains.
  const z = best ? null : least(region.points.filter((point) => isInBox(point, box)), (point) => dot(point, cost));
  return best || (z ? {z, isUnbounded: false} : null);
}

/**
 * A stopped solve may have listed none.
 * @param {Region} region
 */
function hasFacets({halfspaces, points}) {
  return halfspaces.length > 0 || points.length === 1;
}

/** @param {Region} region @param {Point} z @param {number[]} senses */
function holds(region, z, senses) {
  return region.pieces ? cheapestOfPieces(region.pieces, noWorseThan(z, senses), senses) !== undefined :
    hasFacets(region) && region.halfspaces.every((h) => dot(z, h) >= h[z.length] - 2e-10);
}

/**
 * A vertex within the box, or else a point of a facet, of a bounded one if possible.
 * @param {Region} region @param {Box} box
 * @returns {{z: Point} | undefined}
 */
function onBoundary({points, rays, halfspaces}, box) {
  const z = points.find((point) => isInBox(point, box));
  /** @param {number[]} h */
  const raysOn = (h) => rays.filter((ray) => dot(ray, h) < 1e-9).length;
  for (const h of z ? [] : [...halfspaces].sort((a, b) => raysOn(a) - raysOn(b))) {
    const normal = h.slice(0, -1);
    const best = solveLp(halfspaces, box, normal);
    if (best && dot(best.z, h) < h[normal.length] + 1e-9) {
      return best;
    }
  }
  return z && {z};
}

/**
 * The least and the largest value of each coordinate; null if nothing remains.
 * @param {Region} region @param {Box} box
 */
function rangesOf(region, box) {
  const ranges = [];
  for (let i = 0; i < box.low.length; i++) {
    const [low, high] = [1, -1].map((sign) => minimize(region, box, axis(box.low.length, i, sign)));
    if (!low || !high) {
      return null;
    }
    ranges.push([low.isUnbounded ? -Infinity : low.z[i], high.isUnbounded ? Infinity : high.z[i]]);
  }
  return ranges;
}

/**
 * The polygon of the pairs (z[i], z[j]) whose other coordinates can keep their bounds. Where bounds apply, it is right
 * to about a pixel.
 * @param {Region} region @param {Box} box @param {number} i @param {number} j
 */
function pairsOf(region, box, i, j) {
  /** @param {Point} z */
  const pair = (z) => [z[i], z[j]];
  if (box.low.every((bound, k) => k === i || k === j || (bound === -Infinity && box.high[k] === Infinity))) {
    return polygonOf(region.points.map(pair), region.rays.map(pair), 0, 1);
  }
  const open = {
    low: box.low.map((bound, k) => (k === i || k === j ? -FAR : bound)),
    high: box.high.map((bound, k) => (k === i || k === j ? FAR : bound)),
  };
  /** @param {Point} w */
  const extreme = (w) => minimize(region, open, box.low.map((_, k) => (k === i ? w[0] : k === j ? w[1] : 0)))?.z;
  const corners = [[1, 1], [-1, 1], [-1, -1], [1, -1]].map(extreme).flatMap((z) => (z ? [pair(z)] : []));
  const edges = corners.map((from, k) => [from, corners[(k + 1) % corners.length]]);
  for (let asked = 0; asked < edges.length && asked < 100; asked++) {
    const [from, to] = edges[asked];
    const length = distance(from, to);
    const inward = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
    const z = length > 1e-3 ? extreme(inward) : null;
    if (z && dot(inward, plus(from, -1, pair(z))) > 5e-4) {
      corners.push(pair(z));
      edges.push([from, pair(z)], [pair(z), to]);
    }
  }
  return convexHull(corners, 0, 1);
}
