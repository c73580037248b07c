// Building elements. Text only ever becomes a text node, so that no name can be markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @template Made
 * @typedef {Partial<Omit<Made, 'style'>> & {style?: string, role?: string, ariaInvalid?: string}} Properties
 */

/**
 * The properties that each element was made with.
 * @type {WeakMap<Node, object>}
 */
const PROPERTIES = new WeakMap();

/**
 * A handler may end up on an older element that `show` keeps, so it must use its event's target.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Properties<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  PROPERTIES.set(made, properties);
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
 * Gives an element this content by changing only what differs. So focus, selection and scroll positions survive.
 * @param {string} id @param {(Node | string)[]} children
 */
function show(id, ...children) {
  const focused = document.activeElement;
  patch(byId(id), element('div', {}, ...children));
  if (focused && !focused.isConnected) {
    byId('picture').focus({preventScroll: true});
  }
}

/** @param {Node} parent @param {Node} model whose children it gets */
function patch(parent, model) {
  /** @param {Node} node */
  const kindOf = (node) => `${node.nodeName} ${Object.keys(PROPERTIES.get(node) || {})}`;
  const [present, wanted] = [[...parent.childNodes], [...model.childNodes]];
  present.slice(wanted.length).forEach((old) => old.remove());
  wanted.forEach((fresh, k) => {
    const old = present[k];
    if (!old) {
      parent.appendChild(fresh);
    } else if (kindOf(old) !== kindOf(fresh)) {
      old.replaceWith(fresh);
    } else {
      Object.entries(PROPERTIES.get(fresh) || {nodeValue: fresh.nodeValue})
        .filter(([name, value]) => Reflect.get(old, name) !== value).forEach(([name, value]) => Reflect.set(old, name, value));
      patch(old, fresh);
    }
  });
}

/** @param {(Node | string)[]} titles @param {HTMLElement[]} rows */
function table(titles, rows) {
  const head = element('tr', {}, ...titles.map((title) => element('th', {scope: 'col'}, title)));
  return element('table', {}, element('thead', {hidden: titles.length === 0}, head), element('tbody', {}, ...rows));
}

/** @param {Node | string} title @param {(Node | string)[]} cells @param {Properties<HTMLTableRowElement>} properties */
function tableRow(title, cells, properties = {}) {
  return element('tr', properties, element('th', {scope: 'row'}, title), ...cells.map((cell) => element('td', {}, cell)));
}

/** @param {Event} event */
function inputOf(event) {
  return /** @type {HTMLInputElement} */ (event.target);
}

/** @param {Record<string, () => void>} actions by the ids of buttons */
function onClicks(actions) {
  Object.entries(actions).forEach(([id, action]) => {
    byId(id).onclick = action;
  });
}

/** @param {string} text */
function complain(text) {
  show('message', text);
  byId('message').classList.toggle('shown', text !== '');
}
