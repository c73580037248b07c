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
  return Array.from({length: clamp(Math.floor(high / step) - first + 1, 0, 50)}, (_, k) => (first + k) * step);
}

class Sketch {
  constructor() {
    const {width, height} = byId('picture').getBoundingClientRect();
    this.width = width;
    this.height = height;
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

  /** @param {Point[]} places */
  vertices(places) {
    this.dots('vertex', places);
  }

  /** @param {Point} place @param {string} text */
  text([x, y], text, anchor = 'middle', more = {}) {
    this.shapes.push(shape('text', {x, y, 'text-anchor': anchor, ...more}, text));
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

  show() {
    let x = 12;
    for (const [style, label] of this.legend) {
      const isLine = /line|range|wire/.test(style);
      const box = [[x, 6], [x + 26, 6], [x + 26, 18], [x, 18]];
      this.polygons(style, [/dot/.test(style) ? [[x + 20, 12], [x + 20, 12]] : isLine ? [[x, 12], [x + 26, 12]] : box]);
      this.text([x + 32, 16], label, 'start');
      x += 52 + 6.4 * label.length;
    }
    byId('picture').replaceChildren(...this.shapes);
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

/** @param {Scene} scene @param {(z: Point) => number} pixels from a place; only vertices within the bounds count */
function nearestVertex(scene, pixels) {
  const {points} = scene.front.image;
  const vertex = least([...points.keys()], (k) => (scene.isInBounds(points[k]) ? pixels(points[k]) : Infinity));
  return {vertex, pixels: pixels(points[vertex])};
}

/** @param {Scene} scene @param {number} vertex */
function describeVertex({front}, vertex) {
  const row = front.rowOf[vertex];
  return `${row ? `#${row.number + 1}` : 'Vertex'}: ${front.describe(front.outcomes[vertex])}` +
    (front.isOpen[vertex] ? ' (an open end, which is dominated)' : '');
}
