// Building elements. Text only ever becomes a text node, so that no name can be markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} tag @param {Record<string, string | number>} attributes */
function shape(tag, attributes, text = '') {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.textContent = text;
  return made;
}

/**
 * Replaces the content, and gives the focus back to the element of the same id.
 * @param {string} id @param {(Node | string)[]} children
 */
function refill(id, ...children) {
  const focused = document.activeElement;
  const parent = byId(id);
  const hadFocus = parent.contains(focused);
  parent.replaceChildren(...children);
  if (focused && hadFocus) {
    (document.getElementById(focused.id) || byId('picture')).focus({preventScroll: true});
  }
}

/** @param {(Node | string)[]} titles @param {HTMLElement[]} rows */
function table(titles, rows) {
  const head = element('tr', {}, ...titles.map((title) => element('th', {scope: 'col'}, title)));
  return element('table', {}, element('thead', {hidden: titles.length === 0}, head), element('tbody', {}, ...rows));
}

/** @param {Node | string} title @param {(Node | string)[]} cells */
function tableRow(title, cells) {
  return element('tr', {}, element('th', {scope: 'row'}, title), ...cells.map((cell) => element('td', {}, cell)));
}

/** @param {number} value */
function spelled(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e7 || (rounded !== 0 && Math.abs(rounded) < 1e-4) ? rounded.toExponential() : String(rounded);
}

/**
 * An outcome or a decision, with the ten digits that `evaluate` and `choose` take back.
 * @param {number} value
 */
function inFull(value) {
  return spelled(value, 10);
}

/** @param {number} share which is rounded up, since it is a bound */
function percent(share) {
  return `${Math.ceil(share * 1e4) / 100} %`;
}

/** @param {string} text */
function shortened(text, longest = 28) {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/** @param {string} text */
function complain(text) {
  byId('message').textContent = text;
}
