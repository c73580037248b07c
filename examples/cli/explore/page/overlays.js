// What all views draw on top of the image.

/**
 * The values of single decisions.
 * @param {Scene} scene
 * @returns {{region: Region, style: string, label: string}[]}
 */
function layersOf({decision, verdict, front, store}) {
  const {selected, pins} = store.now;
  return [
    {region: decision?.value, style: 'chosen', label: `${decision?.value?.isPartial ? 'Known to be reached' : 'Reached'} by the decision`},
    {region: selected === 'own' ? null : verdict.answer?.own.value, style: 'own', label: 'Reached by yours'},
    {region: selected === 'better' ? null : verdict.answer?.better?.value, style: 'better', label: 'By the better one'},
    ...pins.map((k) => ({region: front.rows[k].value, style: 'pin', label: `#${k + 1}`})),
  ].flatMap(({region, style, label}) => (region ? [{region, style, label}] : []));
}

/**
 * Single outcomes that stand out.
 * @param {Scene} scene
 * @returns {{z: Point, style: string, label: string}[]}
 */
function marksOf({front, decision, store}) {
  const {kept, selected, pins} = store.now;
  const shown = decision && (typeof selected === 'number' || !front.isSet) ? decision.outcomes : [];
  return [
    ...pins.flatMap((k) => front.rows[k].vertices.slice(0, 1)
      .map((vertex) => ({z: front.image.points[vertex], style: 'pin', label: `#${k + 1}`}))),
    ...shown.map((y) => ({z: front.fromUser(y), style: 'ring', label: ''})),
    ...(front.isSet ? kept : []).map((y, k) => ({z: front.fromUser(y), style: 'kept', label: String(k + 1)})),
  ];
}

/** @param {Scene} scene */
function reachLabel({front, reach}) {
  return !front.isSet ? 'Within the bounds' : reach?.isPartial ? 'Known to be within reach' : 'Still within reach';
}

/**
 * The pieces of the front, and on them those that are within reach and within the bounds.
 * @param {Scene} scene @param {Sketch} sketch @param {Box} shown @param {(z: Point) => Point} toPixels
 */
function drawFront(scene, sketch, shown, toPixels) {
  const {front, reach, box} = scene;
  const isNarrowed = reach !== front.image || scene.hasBounds;
  if (isNarrowed) {
    drawPieces(sketch, front.image, shown, toPixels, 'pieces out', 'The best outcomes');
  }
  if (reach) {
    drawPieces(sketch, reach, overlap(shown, box), toPixels, 'pieces', isNarrowed ? reachLabel(scene) : 'The best outcomes');
  }
}

/**
 * The nearest vertex within the bounds, if there is one within so many pixels.
 * @param {Scene} scene @param {(z: Point) => number} pixels from a place
 * @returns {number | undefined}
 */
function nearestVertex(scene, pixels, most = Infinity) {
  const {points} = scene.front.image;
  const vertex = least([...points.keys()].filter((k) => scene.isInBounds(points[k])), (k) => pixels(points[k]));
  return vertex !== undefined && pixels(points[vertex]) < most ? vertex : undefined;
}

/**
 * A vertex, if it is within reach.
 * @param {Front} front @param {number | undefined} vertex @param {Region} reach
 */
function reachedVertex({image, senses}, vertex, reach) {
  return vertex !== undefined && (reach === image || holds(reach, image.points[vertex], senses)) ? image.points[vertex] : null;
}

/** @param {Scene} scene @param {number | undefined} vertex */
function describeVertex({front}, vertex) {
  if (vertex === undefined) {
    return '';
  }
  const row = front.rowOf[vertex];
  return `${row ? `#${row.number + 1}` : 'Vertex'}: ${front.describe(front.outcomes[vertex])}` +
    (front.isOpen[vertex] ? ' (an open end, which is dominated)' : '');
}

/**
 * Evenly spread, with a label that says so.
 * @param {Point[]} points @param {number} most
 */
function sampleOf(points, most) {
  const stride = Math.ceil(points.length / most);
  return {points: points.filter((_, k) => k % stride === 0), note: stride > 1 ? ` (one in ${stride})` : ''};
}
