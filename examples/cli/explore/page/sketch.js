// Drawing in SVG, in pixels. Many things of one style form one path, which keeps a large result quick.

/**
 * Round numbers between the two.
 * @param {number} low @param {number} high @param {number} count about so many
 */
function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * least([1, 2, 5, 10], (factor) => Math.abs(Math.log(power * factor / rough)));
  const first = Math.ceil(low / step);
  return Array.from({length: clamp(Math.floor(high / step) - first + 1, 0, 50)}, (_, k) => rounded((first + k) * step, 15));
}

/**
 * @param {number} low @param {number} high @param {number} count
 * @returns {{value: number, text: string}[]}
 */
function labelledTicks(low, high, count) {
  const values = ticks(low, high, count);
  return inOneNotation(values, 1e7).map((text, k) => ({value: values[k], text}));
}

const RULER = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));

/** @param {string[]} texts @returns {number} of the widest, in pixels */
function widthOf(texts, isName = false) {
  RULER.font = `${isName ? 'bold 13px' : '12px'} system-ui, sans-serif`;
  return Math.max(0, ...texts.map((text) => RULER.measureText(text).width));
}

/**
 * The objectives' names, as long as fit in so many pixels.
 * @param {(letters: number) => string[]} namesIn @param {number} room
 */
function fitting(namesIn, room) {
  let letters = Math.min(Math.floor(room / 6), 66);
  while (letters > 7 && widthOf(namesIn(letters), true) > room) {
    letters = Math.floor(0.93 * letters);
  }
  return namesIn(Math.max(letters, 7));
}

const LEGEND_ROW = 18;

class Sketch {
  /** @param {number} rows kept free for the legend */
  constructor(rows) {
    const {width, height} = byId('picture').getBoundingClientRect();
    this.width = width;
    this.height = height;
    /** Where the legend ends. */
    this.top = 6 + LEGEND_ROW * rows;
    /**
     * What the numbers on the axes cover.
     * @type {Box[]}
     */
    this.taken = [];
    /** @type {SVGElement[]} */
    this.shapes = [];
    /** @type {Map<string, string>} */
    this.legend = new Map();
    this.polygons('paper', [[[0, 0], [width, 0], [width, height], [0, height]]]);
  }

  /** @param {string} style @param {Point[][]} lines @param {string} end @param {Record<string, number>} more */
  lines(style, lines, end = '', more = {}) {
    const d = lines.filter((line) => line.length > 0)
      .map((line) => `M${line.map(([x, y]) => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`).join('L')}${end}`);
    this.shapes.push(shape('path', {class: style, d: d.join(''), ...more}));
  }

  /** @param {string} style @param {Point[][]} polygons @param {Record<string, number>} more */
  polygons(style, polygons, more = {}) {
    this.lines(style, polygons, 'Z', more);
  }

  /** @param {string} style @param {Point[]} places */
  dots(style, places) {
    const distinct = new Map(places.map((place) => [Math.round(place[0]) * 1e5 + Math.round(place[1]), [place]]));
    this.lines(places.length > 300 ? `${style} many` : style, [...distinct.values()], 'h0');
  }

  /** @param {Point} place @param {string} text */
  text([x, y], text, anchor = 'middle', more = {}) {
    this.shapes.push(shape('text', {x, y, 'text-anchor': anchor, ...more}, text));
  }

  /**
   * Text that is turned about its place.
   * @param {Point} place @param {string} text @param {number} degrees
   */
  turned([x, y], text, degrees, anchor = 'middle', more = {}) {
    this.text([x, y], text, anchor, {...more, 'transform': `rotate(${degrees} ${x} ${y})`, 'dominant-baseline': 'central'});
  }

  /**
   * A number on an axis. It is left out if it would be cut, or touch another.
   * @param {Point} place @param {string} text @param {string} anchor
   */
  tick([x, y], text, anchor) {
    const width = widthOf([text]);
    const left = x - width * ({start: 0, end: 1}[anchor] ?? 0.5);
    const own = {low: [left - 3, y - 11], high: [left + width + 3, y + 3]};
    const isClear = this.taken.map((other) => overlap(own, other)).every(({low, high}) => low[0] > high[0] || low[1] > high[1]);
    if (isClear && left >= 0 && left + width <= this.width) {
      this.taken.push(own);
      this.text([x, y], text, anchor);
    }
  }

  /**
   * Each style has a shape of its own.
   * @param {Point} place @param {string} style @param {string} label
   */
  mark([x, y], style, label) {
    const corners = {kept: 4, pin: 3}[style] || 16;
    this.polygons(style === 'kept' ? style : 'ring', [Array.from({length: corners}, (_, k) =>
      [x + 9 * Math.sin(2 * Math.PI * k / corners), y - 9 * Math.cos(2 * Math.PI * k / corners)])]);
    this.text([x + 11, y - 7], label, 'start', {class: 'name'});
  }

  /** @param {string} style @param {string} label */
  explain(style, label) {
    this.legend.set(style, style === 'pin' && this.legend.has(style) ? `${this.legend.get(style)} ${label}` : label);
  }

  /** Returns the number of rows that the legend has taken. */
  show() {
    let [x, row] = [4, 0];
    for (const [style, whole] of this.legend) {
      const [label] = shortened([whole], Math.floor((this.width - 40) / 7));
      const width = 32 + widthOf([label]);
      [x, row] = x > 4 && x + width > this.width ? [4, row + 1] : [x, row];
      const y = 12 + LEGEND_ROW * row;
      const box = [[x, y - 6], [x + 26, y - 6], [x + 26, y + 6], [x, y + 6]];
      const isLine = /line|range|wire/.test(style);
      this.polygons(style, [/dot|vertex/.test(style) ? [[x + 20, y], [x + 20, y]] : isLine ? [[x, y], [x + 26, y]] : box]);
      this.text([x + 32, y + 4], label, 'start');
      x += width + 14;
    }
    byId('picture').replaceChildren(...this.shapes);
    return row + 1;
  }
}

/**
 * @typedef {object} View
 * @property {(sketch: Sketch) => void} draw
 * @property {() => string} help
 * @property {(place: Point) => string} describe what is there
 * @property {(place: Point, selects: boolean) => void} click
 * @property {(place: Point) => (to: Point, from: Point) => void} grab returns what a drag from there does
 * @property {(factor: number, place?: Point) => void} [zoom]
 * @property {(place: Point) => void} [remove]
 */
