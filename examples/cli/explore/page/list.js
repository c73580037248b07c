// The table of the minimizers, or of a vector problem's vertices, and the pinned ones side by side.

const PAGE = 50;
const MOST_COLUMNS = 30;

/** @typedef {{title: string, key: (row: Row) => number, spell?: (value: number) => string}} Column */

/** @param {Column} column @param {Row[]} rows */
function cellsOf({key, spell}, rows) {
  return spell ? rows.map(key).map(spell) : inOneNotation(rows.map(key));
}

class List {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    const {front, store} = scene;
    this.variables = front.isLight ? [] : this.telling(front.rows);
    /** @type {Column[]} */
    this.outcomes = [
      ...front.objectives.map((title, i) => ({title, key: (/** @type {Row} */ row) => {
        const vertex = row.vertices.find((k) => scene.isInBounds(front.image.points[k])) ?? row.vertices[0];
        return vertex === undefined ? NaN : front.shown(i, front.outcomes[vertex][i]);
      }})),
      ...(!front.hasSegments || front.isSet ? [] : [{
        title: 'Piece',
        key: (/** @type {Row} */ row) => front.pieceOf[row.number] + (front.isOpen[row.number] ? 1.5 : 1),
        spell: (/** @type {number} */ value) => `${Math.floor(value)}${value % 1 > 0 ? ', open' : ''}`,
      }]),
    ];
    /** @type {Column[]} */
    this.columns = [{title: '#', key: (row) => row.number + 1}, ...this.outcomes,
      ...this.variables.slice(0, MOST_COLUMNS).map((j) => this.variableColumn(j))];
    this.titles = shortened(distinct(this.columns.map(({title}) => title)), 28);
    this.drawn = {order: '', all: ''};
    this.followed = store.now.selected;
    const isProven = front.rows.every((row) => row.isProven);
    show('list-title', !front.isSet ? 'Vertices' :
      `${isProven ? 'Minimizers' : 'Decisions'}, each with a vertex that it reaches${isProven ? '' : ' (? is not proven minimal)'}`);
    onClicks({
      'previous': () => store.setLook({page: store.look.page - 1}),
      'next': () => store.setLook({page: store.look.page + 1}),
      'pins-csv': () => exportPins(scene, 'csv'),
      'pins-json': () => exportPins(scene, 'json'),
    });
  }

  /**
   * All variables if they are few, and else those in which the rows differ.
   * @param {Row[]} rows
   */
  telling(rows) {
    const {front} = this.scene;
    const all = [...(rows[0]?.x || []).keys()].filter((j) => !front.isRepeat(j));
    return all.length <= MOST_COLUMNS ? all : all.filter((j) =>
      rows.some(({x}) => x[j] !== rows[0].x[j] && front.shownEntry(j, x[j]) !== front.shownEntry(j, rows[0].x[j])));
  }

  /** @param {number} j @returns {Column} */
  variableColumn(j) {
    const {front} = this.scene;
    return {title: front.variable(j), key: ({x}) => (j < x.length ? front.shownEntry(j, x[j]) : NaN)};
  }

  draw() {
    const {front, store, box} = this.scene;
    const {selected, pins} = store.now;
    const {sort} = store.look;
    const rows = cached(front.image, 'rows', [box, sort], () => front.rows
      .filter(({vertices}) => vertices.length === 0 || vertices.some((k) => this.scene.isInBounds(front.image.points[k])))
      .map((row) => ({row, key: this.columns[sort.column].key(row)}))
      .sort((a, b) => Number(Number.isNaN(a.key)) - Number(Number.isNaN(b.key)) || sort.sign * (a.key - b.key)).map(({row}) => row));
    const place = typeof selected !== 'number' || selected === this.followed ? -1 : rows.indexOf(front.rows[selected]);
    this.followed = selected;
    const last = Math.max(Math.ceil(rows.length / PAGE) - 1, 0);
    const page = place >= 0 ? Math.floor(place / PAGE) : clamp(store.look.page, 0, last);
    store.look.page = page;
    const pinned = pins.map((k) => front.rows[k]);
    const order = JSON.stringify([box, sort, page]);
    const all = JSON.stringify([order, selected, pins, pinned.map(({value, x}) => [!value, x.length])]);
    if (all === this.drawn.all) {
      return;
    }
    const shown = rows.slice(page * PAGE, (page + 1) * PAGE);
    const cells = this.columns.slice(1).map((column) => cellsOf(column, shown));
    const [first, ...others] = this.columns.map((_, k) => this.heading(k));
    show('table', table([first, 'Pin', ...others], shown.map((row, k) => this.line(row, cells.map((own) => own[k])))));
    this.scroll(order !== this.drawn.order, place >= 0 ? byId(`row-${selected}`) : null);
    this.drawn = {order, all};
    byId('previous').disabled = page === 0;
    byId('next').disabled = page === last;
    const count = Math.min(this.variables.length, MOST_COLUMNS);
    show('shown', (rows.length === 0 ? 'None' : `${page * PAGE + 1} to ${page * PAGE + shown.length} of ${rows.length}`) +
      (rows.length < front.rows.length ? ' within the bounds' : '') +
      (front.variables.length > MOST_COLUMNS ? `; ${count} of ${front.variables.length} variables` : ''));
    byId('pinned-part').hidden = pins.length === 0;
    show('pinned', pins.length > 0 ? this.comparison(pinned) : '');
  }

  /** @param {boolean} toTop @param {HTMLElement | null} followed which is to be in sight */
  scroll(toTop, followed) {
    const frame = byId('table');
    frame.scrollTop = toTop ? 0 : frame.scrollTop;
    const depth = followed ? followed.getBoundingClientRect().top - frame.getBoundingClientRect().top : null;
    if (depth !== null && (depth < 15 || depth > frame.clientHeight - 15)) {
      frame.scrollTop += depth - 150;
    }
  }

  /** @param {number} column */
  heading(column) {
    const {store} = this.scene;
    const sign = store.look.sort.column === column ? store.look.sort.sign : 0;
    const onclick = () => store.setLook({sort: {column, sign: sign > 0 ? -1 : 1}, page: 0});
    return element('button', {id: `sort-${column}`, onclick, title: `Sort by ${this.columns[column].title}`},
      this.titles[column] + [' ▼', '', ' ▲'][sign + 1]);
  }

  /** @param {number} number @param {boolean} isPinned */
  pin(number, isPinned) {
    const {store} = this.scene;
    store.set({pins: [...store.now.pins.filter((k) => k !== number), ...(isPinned ? [number] : [])]});
  }

  /** @param {Row} row @param {string[]} cells */
  line({number, isProven}, cells) {
    const {store} = this.scene;
    const isSelected = store.now.selected === number;
    const pin = element('input', {
      type: 'checkbox', id: `pin-${number}`, ariaLabel: `Pin ${number + 1}`, checked: store.now.pins.includes(number),
      onchange: (event) => this.pin(number, inputOf(event).checked),
    });
    const button = element('button', {id: `row-${number}`, ariaPressed: String(isSelected)}, `${number + 1}${isProven ? '' : '?'}`);
    return tableRow(button, [pin, ...cells], {
      className: isSelected ? 'selected' : '',
      onclick: (event) => void (inputOf(event).type === 'checkbox' || this.scene.select(isSelected ? null : number)),
    });
  }

  /**
   * In a set problem, with the best that each value allows in each objective.
   * @param {Row[]} rows
   */
  comparison(rows) {
    const {front} = this.scene;
    const bests = front.senses.flatMap((sense, i) => (sense === 0 ? [] : [
      tableRow(`Best ${front.objectives[i]}`, rows.map(({value}) => (!value ? '' :
        value.rays.some((ray) => sense * ray[i] < -1e-9) ? 'unbounded' :
          String(front.shown(i, front.toUser(least(value.points, (z) => sense * z[i]))[i]))))),
    ]));
    /** @param {Column} column */
    const line = (column) => tableRow(column.title, cellsOf(column, rows));
    const known = rows.filter(({x}) => x.length > 0);
    const variables = this.telling(known);
    const shown = variables.slice(0, MOST_ENTRIES);
    const titles = rows.map(({number, isProven}) => element('button', {
      id: `unpin-${number}`, ariaLabel: `Unpin ${number + 1}`, title: 'Unpin', onclick: () => this.pin(number, false),
    }, `#${number + 1}${isProven ? '' : '?'}\u00a0×`));
    const note = (known[0]?.x.length || 0) <= MOST_COLUMNS ? '' : rows.length === 1 ? 'Pin another row to see where they differ.' :
      `They differ in ${counted(variables.length, 'variable')}${shown.length < variables.length ? ', and an export has all' : ''}.`;
    return element('div', {}, table(['', ...titles],
      [...(front.isSet ? bests : this.outcomes.map(line)), ...shown.map((j) => line(this.variableColumn(j)))]),
    element('p', {className: 'quiet'}, note));
  }
}
