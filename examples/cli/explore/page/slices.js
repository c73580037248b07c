// What remains of a region within bounds. The page answers that itself, so that a file needs no solver for it.

/** @typedef {{low: Point, high: Point}} Box */

/**
 * The dual simplex method, for few coordinates and many halfspaces.
 * @param {Region} region @param {Box} box @param {Point} cost
 * @returns {Point | null} null if nothing remains
 */
function minimize(region, {low, high}, cost) {
  if (low.some((bound, i) => bound > high[i])) {
    return null;
  }
  if (region.pieces) {
    const best = cheapestOfPieces(region.pieces, {low, high}, cost);
    return best ? best.z : null;
  }
  /** @param {number} i @param {number} sign */
  const axis = (i, sign) => cost.map((_, k) => (k === i ? sign : 0));
  if (region.halfspaces.length === 0 && region.points.length > 1) { // a stopped solve may have listed no facets
    const inside = region.points.filter((z) => z.every((entry, i) => low[i] <= entry && entry <= high[i]));
    return least(inside, (z) => dot(z, cost)) || null;
  }
  const tilted = cost.map((entry, i) => entry + 1e-10 * (1 + Math.sin(i + 1) / 2)); // against cycling
  const known = low.flatMap((bound, i) => [[...axis(i, 1), bound], [...axis(i, -1), -high[i]]]);
  let z = tilted.map((entry, i) => (entry > 0 ? low[i] : high[i]));
  let edges = tilted.map((entry, i) => axis(i, entry > 0 ? 1 : -1));
  /** @param {number[][]} halfspaces */
  const mostViolated = (halfspaces) => {
    let worst = null;
    let excess = 1e-10;
    for (const h of halfspaces) {
      const own = h[z.length] - dot(z, h);
      if (own > excess) {
        [worst, excess] = [h, own];
      }
    }
    return worst;
  };
  for (let step = 0; step < 200 * cost.length; step++) {
    const h = mostViolated(known) || mostViolated(region.halfspaces);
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
    z = plus(z, h[z.length] - dot(z, h), pivot);
    edges = edges.map((edge) => (edge === leaving ? pivot : plus(edge, -dot(edge, h), pivot)));
  }
  return z;
}

/**
 * The least and the largest value of each coordinate; null if nothing remains.
 * @param {Region} region @param {Box} box
 */
function rangesOf(region, box) {
  const ranges = [];
  for (let i = 0; i < box.low.length; i++) {
    const [low, high] = [1, -1].map((sign) => minimize(region, box, box.low.map((_, k) => (k === i ? sign : 0))));
    if (!low || !high) {
      return null;
    }
    ranges.push([low[i], high[i]]);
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
  if (box.low.every((bound, k) => k === i || k === j || (bound === -FAR && box.high[k] === FAR))) {
    return polygonOf(region.points.map(pair), region.rays.map(pair), 0, 1);
  }
  const open = {
    low: box.low.map((bound, k) => (k === i || k === j ? -FAR : bound)),
    high: box.high.map((bound, k) => (k === i || k === j ? FAR : bound)),
  };
  /** @param {Point} w */
  const extreme = (w) => minimize(region, open, box.low.map((_, k) => (k === i ? w[0] : k === j ? w[1] : 0)));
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
