// Decisions and the picture as files.

/** @param {string} name @param {string} type @param {string} text */
function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], {type}));
  element('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * A spreadsheet must not take a name for a formula.
 * @param {string} name
 */
function csvText(name) {
  return `"${(/^[=+\-@\t\r]/.test(name) ? `'${name}` : name).replace(/"/g, '""')}"`;
}

/**
 * A line for each outcome of each decision. Where one is not a proven minimizer, further columns say so.
 * @param {Front} front @param {(Decision & {number?: number})[]} decisions
 */
function csvOf(front, decisions) {
  const entries = [...decisions[0].x.keys()].filter((j) => !front.isRepeat(j));
  const isNumbered = decisions[0].number !== undefined;
  const hasGaps = decisions.some(({gap}) => gap !== undefined && gap !== 0);
  const names = [...front.objectives, ...entries.map((j) => front.variable(j)),
    ...(isNumbered ? [front.isSet ? 'minimizer' : 'vertex'] : []), ...(hasGaps ? ['minimal', 'minimality_gap'] : [])];
  const lines = decisions.flatMap(({outcomes, x, number, gap}) => (outcomes.length > 0 ? outcomes : [front.objectives.map(() => '')])
    .map((y) => [...y, ...entries.map((j) => x[j]), ...(isNumbered ? [number] : []), ...(hasGaps ? [gap === 0, gap] : [])]));
  return `\ufeff${[distinct(names).map(csvText), ...lines].map((line) => `${line.join(',')}\r\n`).join('')}`;
}

/** @param {Front} front @param {Decision & {number?: number}} decision */
function jsonOf(front, {number, x, outcomes, value, gap}) {
  const claims = gap === undefined ? {} : {minimal: gap === 0, minimality_gap: gap};
  return {number, x, outcomes, ...claims, value_vertices: value?.points.map((z) => front.toUser(z))};
}

/** @param {Front} front @param {string} name @param {'csv' | 'json'} format @param {Decision[]} decisions @param {object} content */
function exportDecisions(front, name, format, decisions, content) {
  const heading = {status: front.status, objectives: front.objectives, variables: decisions[0].x.map((_, j) => front.variable(j))};
  download(`${name}.${format}`, format === 'csv' ? 'text/csv' : 'application/json',
    format === 'csv' ? csvOf(front, decisions) : JSON.stringify({...heading, ...content}, null, 1));
}

/** @param {Scene} scene @param {'csv' | 'json'} format */
function exportChoice({front, decision}, format) {
  if (decision) {
    exportDecisions(front, 'choice', format, [decision], jsonOf(front, decision));
  }
}

/** @param {Scene} scene @param {'csv' | 'json'} format */
function exportPins(scene, format) {
  const {front, store} = scene;
  const pins = store.now.pins.map((k) => ({...front.decisionOf(front.rows[k]), number: k + 1}));
  if (scene.isLive && front.isLight && pins.some(({x}) => x.length === 0)) {
    scene.say('The pinned decisions have not all arrived.');
  } else if (pins.length > 0) {
    exportDecisions(front, 'pins', format, pins, {pins: pins.map((pin) => jsonOf(front, pin))});
  }
}

/** The file gets the styles as they now are, since it has no style sheet. */
function exportPicture() {
  const picture = byId('picture');
  const {width, height} = picture.getBoundingClientRect();
  const copy = shape('svg', {width, height, viewBox: `0 0 ${width} ${height}`});
  for (const part of picture.children) {
    const style = getComputedStyle(part);
    const twin = copy.appendChild(/** @type {SVGElement} */ (part.cloneNode(true)));
    for (const name of ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray',
      'stroke-linecap', 'stroke-linejoin', 'paint-order', 'font-family', 'font-size', 'font-weight']) {
      twin.setAttribute(name, style.getPropertyValue(name));
    }
  }
  download('picture.svg', 'image/svg+xml', new XMLSerializer().serializeToString(copy));
}
