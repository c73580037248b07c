// The outcomes of a model with integer variables. They are convex only within a piece, and nothing lies between two.

/**
 * @typedef {object} Piece
 * @property {number} first the place of its first vertex among all
 * @property {Point[]} points with two objectives, in order along the front
 * @property {Point[]} ends far out along each of its directions
 * @property {boolean[]} isOpen for each point: whether another piece dominates it
 */

/** @param {Point} z @param {Box} box */
function isInBox(z, {low, high}) {
  return z.every((entry, i) => low[i] - 1e-9 <= entry && entry <= high[i] + 1e-9);
}

/** @param {Point[]} corners @param {number[]} shares entries in which the corners agree stay exactly as they are */
function blendOf(corners, shares) {
  return corners.reduce((sum, corner, k) => plus(sum, shares[k], plus(corner, -1, corners[0])), corners[0]);
}

/**
 * The shares of the corners in their cheapest blend within the box; null if there is none.
 * @param {Point[]} corners @param {Box} box @param {Point} cost
 */
function cheapestShares(corners, box, cost) {
  const best = least(corners, (z) => dot(z, cost));
  if (isInBox(best, box)) {
    return corners.map((z) => Number(z === best));
  }
  if (cost.some((_, i) => corners.every((z) => z[i] < box.low[i] - 1e-9) || corners.every((z) => z[i] > box.high[i] + 1e-9))) {
    return null;
  }
  const halfspaces = [1, -1].flatMap((sign) => [[...corners.map(() => sign), sign],
    ...cost.map((_, i) => [...corners.map((z) => sign * z[i]), sign * (sign > 0 ? box.low : box.high)[i]])]);
  return minimize({points: [], rays: [], halfspaces}, {low: corners.map(() => 0), high: corners.map(() => 1)},
    corners.map((z) => dot(z, cost)));
}

/**
 * The cheapest outcome of any piece within the box.
 * @param {Piece[]} pieces @param {Box} box @param {Point} cost @param {boolean} withEnds
 * @returns {{piece: Piece, shares: number[], z: Point} | undefined}
 */
function cheapestOfPieces(pieces, box, cost, withEnds = true) {
  return least(pieces.flatMap((piece) => {
    const corners = withEnds ? [...piece.points, ...piece.ends] : piece.points;
    const shares = cheapestShares(corners, box, cost);
    return shares ? [{piece, shares, z: blendOf(corners, shares)}] : [];
  }), ({z}) => dot(z, cost));
}

/**
 * The outcomes that are at least as good as z.
 * @param {Point} z @param {number[]} senses
 * @returns {Box}
 */
function noWorseThan(z, senses) {
  const room = senses[0] === 0 ? 1e-8 : 0;
  return {low: z.map((entry, i) => (senses[i] > 0 ? -FAR : entry - room)), high: z.map((entry, i) => (senses[i] < 0 ? FAR : entry + room))};
}

/**
 * What there is of a piece within the box, as points, segments and polygons in the coordinates that `project` gives.
 * With more than two objectives, that is what its vertices there span.
 * @param {Piece} piece @param {Box} box @param {(z: Point) => Point} project
 * @returns {Point[][]}
 */
function shapesOf({points, ends}, box, project) {
  const rays = ends.map((end) => [least(points, (z) => distance(z, end)), end]);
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
