// A first answer for kept outcomes, without the solver. The graph of F is convex, so a blend of the solution's decisions
// reaches the same blend of their vertices. That needs objectives with senses, and continuous decisions.

/**
 * A decision that reaches all the points, and the outcome by which it does. Null if the solution shows none.
 * @param {Front} front @param {Point[]} points
 * @returns {{x: Point, z: Point, row?: Row} | null}
 */
function estimateFor(front, points) {
  const {senses, image, rowOf} = front;
  if (senses[0] === 0) {
    return null;
  }
  const wish = senses.map((sense, i) => least(points, (z) => sense * z[i])[i]);
  const solved = [...image.points.keys()].filter((k) => rowOf[k]);
  const box = noWorseThan(wish, senses);
  const vertex = least(solved.filter((k) => isInBox(image.points[k], box)), (k) => distance(image.points[k], wish));
  if (vertex !== undefined) {
    return {x: rowOf[vertex].x, z: image.points[vertex], row: rowOf[vertex]};
  }
  // Going from the wish towards better outcomes, this facet is met first.
  const facet = least(image.halfspaces, (h) => (dot(wish, h) - h[wish.length]) / Math.max(dot(senses, h), 1e-9));
  const vertices = facet ? solved.filter((k) => dot(image.points[k], facet) < facet[wish.length] + 1e-8).slice(0, 50) : [];
  const blend = vertices.length > 0 && cheapestBlend(vertices.map((k) => image.points[k]), [], widened(box, 1e-10), senses);
  return blend ? {x: blendOf(vertices.map((k) => rowOf[k].x), blend.shares), z: blend.z} : null;
}

/**
 * All that an outcome beats.
 * @param {Point} z @param {number[]} senses
 * @returns {Region}
 */
function beatenBy(z, senses) {
  const rays = senses.map((sense, i) => axis(senses.length, i, sense));
  return {points: [z], rays, halfspaces: rays.map((ray) => [...ray, dot(ray, z)]), isPartial: true};
}

/**
 * No decision's value passes this one by a larger share of the extents than the image does. Null if that is not known.
 * @param {Front} front @param {Region} value
 */
function gapToImage({image, senses, slack}, value) {
  if (slack === null || image.rays.some((ray) => ray.some((entry, i) => entry * senses[i] < 0))) {
    return null;
  }
  const gains = value.halfspaces.map((h) => (h[senses.length] - dot(least(image.points, (z) => dot(z, h)), h)) / dot(senses, h));
  return gains.reduce((most, gain) => Math.max(most, gain), 1e-9) + slack;
}
