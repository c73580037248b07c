// The choice and the picture as files.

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

/** @param {Scene} scene @param {'csv' | 'json'} format */
function exportChoice({front, decision}, format) {
  if (!decision) {
    return;
  }
  const {x, outcomes, value} = decision;
  const variables = x.map((_, j) => front.variables[j] || `x${j + 1}`);
  if (format === 'csv') {
    const lines = [[...front.objectives, ...variables].map(csvText), ...outcomes.map((y) => [...y, ...x])];
    download('choice.csv', 'text/csv', `\ufeff${lines.map((line) => `${line.join(',')}\r\n`).join('')}`);
  } else {
    const vertices = value ? value.points.map((z) => front.toUser(z)) : undefined;
    const choice = {objectives: front.objectives, variables, x, outcomes, value_vertices: vertices};
    download('choice.json', 'application/json', JSON.stringify(choice, null, 1));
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
      'stroke-linecap', 'stroke-linejoin', 'font-family', 'font-size', 'font-weight']) {
      twin.setAttribute(name, style.getPropertyValue(name));
    }
  }
  download('picture.svg', 'image/svg+xml', new XMLSerializer().serializeToString(copy));
}
