// The table of the minimizers, or of a vector problem's vertices.

const PAGE = 50;
const MOST_COLUMNS = 30;

class List {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    const {front, store} = scene;
    const varying = [...front.variables.keys()].filter((j) => front.rows.some(({x}) => x[j] !== front.rows[0].x[j]));
    const few = front.variables.length <= MOST_COLUMNS ? [...front.variables.keys()] : varying.slice(0, MOST_COLUMNS);
    this.variables = front.rows.length > 0 && front.rows[0].x.length > 0 ? few : [];
    /** @type {{title: string, key: (row: Row) => number, spell: (value: number) => string}[]} */
    this.columns = [
      {title: '#', key: (row) => row.number + 1, spell: String},
      ...front.objectives.map((title, i) => ({
        title,
        key: (/** @type {Row} */ row) => (row.vertices.length > 0 ? front.outcomes[row.vertices[0]][i] : NaN),
        spell: (/** @type {number} */ value) => (Number.isNaN(value) ? '' : inFull(value)),
      })),
      ...(!front.hasSegments || front.isSet ? [] : [{
        title: 'Piece',
        key: (/** @type {Row} */ row) => front.pieceOf[row.number] + (front.isOpen[row.number] ? 1.5 : 1),
        spell: (/** @type {number} */ value) => `${Math.floor(value)}${value % 1 > 0 ? ', open' : ''}`,
      }]),
      ...this.variables.map((j) => ({title: front.variables[j], key: (/** @type {Row} */ row) => row.x[j], spell: inFull})),
    ];
    this.drawn = '';
    /** @type {number | null} */
    this.followed = store.now.selected;
    byId('list-title').textContent = front.isSet ? 'Minimizers, each with a vertex that it reaches' : 'Vertices';
    byId('previous').onclick = () => store.setLook({page: store.look.page - 1});
    byId('next').onclick = () => store.setLook({page: store.look.page + 1});
  }

  draw() {
    const {front, store, box} = this.scene;
    const {selected, pins} = store.now;
    const {sort} = store.look;
    const rows = this.scene.cached(front.image, 'rows', [box, sort], () => {
      const {key} = this.columns[sort.column];
      return front.rows
        .filter(({vertices}) => vertices.length === 0 || vertices.some((k) => this.scene.isInBounds(front.image.points[k])))
        .sort((a, b) => sort.sign * (key(a) - key(b)));
    });
    const place = selected === null || selected === this.followed ? -1 : rows.indexOf(front.rows[selected]);
    this.followed = selected;
    const last = Math.max(Math.ceil(rows.length / PAGE) - 1, 0);
    const page = place >= 0 ? Math.floor(place / PAGE) : clamp(store.look.page, 0, last);
    store.look.page = page;
    const wanted = JSON.stringify([box, sort, page, selected, pins, pins.map((k) => !front.rows[k].value)]);
    if (wanted === this.drawn) {
      return;
    }
    this.drawn = wanted;
    const shown = rows.slice(page * PAGE, (page + 1) * PAGE);
    const [first, ...others] = this.columns.map((_, k) => this.heading(k));
    refill('table', table([first, 'Pin', ...others], shown.map((row) => this.line(row))));
    refill('pinned', pins.length > 0 ? this.comparison(pins.map((k) => front.rows[k])) : '');
    if (place >= 0) {
      byId('table').scrollTop = /** @type {HTMLElement} */ (byId(`row-${selected}`).closest('tr')).offsetTop - 150;
    }
    byId('previous').disabled = page === 0;
    byId('next').disabled = page === last;
    byId('shown').textContent = `${Math.min(page * PAGE + 1, rows.length)} to ${page * PAGE + shown.length} of ${rows.length}` +
      (rows.length < front.rows.length ? ' within the bounds' : '') +
      (this.variables.length < front.variables.length ? `; ${this.variables.length} of ${front.variables.length} variables` : '');
  }

  /** @param {number} column */
  heading(column) {
    const {store} = this.scene;
    const sign = store.look.sort.column === column ? store.look.sort.sign : 0;
    const onclick = () => store.setLook({sort: {column, sign: sign > 0 ? -1 : 1}, page: 0});
    return element('button', {id: `sort-${column}`, onclick, title: `Sort by ${this.columns[column].title}`},
      shortened(this.columns[column].title) + [' ▼', '', ' ▲'][sign + 1]);
  }

  /** @param {Row} row */
  line(row) {
    const {front, store} = this.scene;
    const {number} = row;
    const isSelected = store.now.selected === number;
    /** @type {HTMLInputElement} */
    const pin = element('input', {
      type: 'checkbox',
      id: `pin-${number}`,
      ariaLabel: `Pin ${number + 1}`,
      checked: store.now.pins.includes(number),
      onchange: () => store.set({pins: [...store.now.pins.filter((k) => k !== number), ...(pin.checked ? [number] : [])]}),
    });
    const button = element('button', {id: `row-${number}`, ariaPressed: String(isSelected)}, `${number + 1}${row.isProven ? '' : '?'}`);
    const line = tableRow(button, [pin, ...this.columns.slice(1).map(({key, spell}) => spell(key(row)))]);
    line.className = isSelected ? 'selected' : '';
    line.onclick = (event) => {
      if (event.target !== pin) {
        store.set({selected: isSelected ? null : number, kept: front.isSet ? store.now.kept : []});
      }
    };
    return line;
  }

  /**
   * Side by side, with the best that each value allows in each objective.
   * @param {Row[]} rows
   */
  comparison(rows) {
    const {front} = this.scene;
    const bests = front.senses.flatMap((sense, i) => (sense === 0 || !front.isSet ? [] : [
      tableRow(`Best ${front.objectives[i]}`, rows.map(({value}) => (!value ? '' :
        value.rays.some((ray) => sense * ray[i] < -1e-9) ? 'unbounded' :
          front.spell(i, front.toUser(least(value.points, (z) => sense * z[i]))[i])))),
    ]));
    const others = this.columns.slice(front.isSet ? 1 + front.objectives.length : 1)
      .map(({title, key, spell}) => tableRow(title, rows.map((row) => spell(key(row)))));
    return table(['Pinned', ...rows.map(({number}) => `#${number + 1}`)], [...bests, ...others]);
  }
}
