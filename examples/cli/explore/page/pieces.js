// The outcomes of a model with integer variables. They are convex only within a piece, and nothing lies between two.

/**
 * @typedef {object} Piece
 * @property {number} first the place of its first vertex among all
 * @property {Point[]} points with two objectives, in order along the front
 * @property {Point[]} rays its directions
 * @property {boolean[]} isOpen for each point: whether another piece dominates it
 */

/** @param {Point[]} corners @param {number[]} shares entries in which the corners agree stay exactly as they are */
function blendOf(corners, shares) {
  return corners.reduce((sum, corner, k) => plus(sum, shares[k], plus(corner, -1, corners[0])), corners[0]);
}

/**
 * The cheapest blend of corners and rays within the box; null if there is none.
 * @param {Point[]} corners @param {Point[]} rays @param {Box} box @param {Point} cost
 * @returns {Optimum & {shares: number[]} | null}
 */
function cheapestBlend(corners, rays, box, cost) {
  if (rays.length === 0) {
    const best = least(corners, (z) => dot(z, cost));
    if (isInBox(best, box)) {
      return {z: best, isUnbounded: false, shares: corners.map((z) => Number(z === best))};
    }
    if (cost.some((_, i) => corners.every((z) => z[i] < box.low[i] - 1e-9) || corners.every((z) => z[i] > box.high[i] + 1e-9))) {
      return null;
    }
  }
  const moves = [...corners, ...rays];
  const halfspaces = [1, -1].flatMap((sign) => [[...moves.map((_, k) => (k < corners.length ? sign : 0)), sign],
    ...cost.map((_, i) => [...moves.map((z) => sign * z[i]), sign * (sign > 0 ? box.low : box.high)[i]])]);
  const best = solveLp(halfspaces.filter((h) => Number.isFinite(h[moves.length])),
    {low: moves.map(() => 0), high: moves.map(() => Infinity)}, moves.map((z) => dot(z, cost)));
  return best && {
    z: rays.reduce((z, ray, k) => plus(z, best.z[corners.length + k], ray), blendOf(corners, best.z)),
    isUnbounded: best.isUnbounded,
    shares: best.z,
  };
}

/**
 * The cheapest outcome of any piece within the box.
 * @param {Piece[]} pieces @param {Box} box @param {Point} cost @param {boolean} withRays
 * @returns {Optimum & {piece: Piece, shares: number[]} | undefined}
 */
function cheapestOfPieces(pieces, box, cost, withRays = true) {
  return least(pieces.flatMap((piece) => {
    const blend = cheapestBlend(piece.points, withRays ? piece.rays : [], box, cost);
    return blend ? [{piece, ...blend}] : [];
  }), ({z, isUnbounded}) => (isUnbounded ? -Infinity : dot(z, cost)));
}

/**
 * The outcomes that are at least as good as z.
 * @param {Point} z @param {number[]} senses
 * @returns {Box}
 */
function noWorseThan(z, senses) {
  const room = senses[0] === 0 ? 1e-8 : 0;
  return {low: z.map((entry, i) => (senses[i] > 0 ? -Infinity : entry - room)),
    high: z.map((entry, i) => (senses[i] < 0 ? Infinity : entry + room))};
}

/**
 * What there is of a piece within the box, as points, segments and polygons in the coordinates that `project` gives.
 * With more than two objectives, that is what its vertices there span.
 * @param {Piece} piece @param {Box} box @param {(z: Point) => Point} project
 * @returns {Point[][]}
 */
function shapesOf({points, rays: directions}, box, project) {
  const rays = directions.map((ray) => [0, FAR].map((length) => plus(least(points, (z) => -dot(z, ray)), length, ray)));
  const segments = box.low.length === 2 ? [...points.slice(1).map((z, k) => [points[k], z]), ...rays] : rays;
  const spanned = box.low.length === 2 && points.length > 1 ? [] : points.filter((z) => isInBox(z, box));
  return [convexHull(spanned.map(project), 0, 1), ...segments.map((segment) => clipToBox(segment, box.low, box.high).map(project))]
    .filter((corners) => corners.length > 0);
}

/**
 * @param {Sketch} sketch @param {Region} region @param {Box} box @param {(z: Point) => Point} toPixels
 * @param {string} style @param {string} label
 */
function drawPieces(sketch, {pieces = []}, box, toPixels, style, label) {
  sketch.polygons(style, pieces.flatMap((piece) => shapesOf(piece, box, toPixels)).filter(({length}) => length > 1));
  /** @param {boolean} areOpen */
  const dots = (areOpen) => pieces.flatMap(({points, isOpen}) => points.filter((z, k) => isOpen[k] === areOpen && isInBox(z, box)))
    .map(toPixels);
  sketch.dots(`${style} dot`, dots(true));
  sketch.dots(style.replace('pieces', 'hollow'), dots(true));
  sketch.dots(`${style} dot`, dots(false));
  sketch.explain(`${style} dot`, label);
}
