// A result, as the views need it.

/**
 * @typedef {number | string} Numeral an exact result has strings such as "7/3"
 * @typedef {Record<'vertices' | 'directions' | 'lines' | 'facets' | 'equations', Numeral[][]>} Polyhedron
 * @typedef {{x: Numeral[], value?: Polyhedron, minimal?: boolean}} Item
 * @typedef {{vertices: Numeral[][], x?: Numeral[][], dominated?: boolean[], directions?: Numeral[][]}} StoredPiece
 * @typedef {object} Result
 * @property {string} status
 * @property {Polyhedron} [image]
 * @property {StoredPiece[]} [front]
 * @property {Item[]} [solution]
 * @property {string[]} [objectives]
 * @property {string[]} [variables]
 * @property {Numeral} [epsilon]
 * @property {number | null} [minimality_gap]
 * @property {{name?: string}[]} [conflict]
 * @typedef {{about: {title: string, senses?: number[], reachedBy?: number[], hasIntegers?: boolean}, result: Result}} Data
 * @typedef {object} Row a minimizer, or for a vector problem a vertex
 * @property {number} number
 * @property {number[]} vertices those of the image that it reaches
 * @property {Point} x
 * @property {boolean} isProven
 * @property {Region | null} value
 */

/** @param {Numeral} numeral */
function toNumber(numeral) {
  if (typeof numeral === 'number') {
    return numeral;
  }
  const [above, below = '1'] = numeral.split('/');
  return Number(`${above}e${-below.length}`) / Number(`0.${below}`); // either part may be beyond a double
}

class Front {
  /** @param {Data} data @param {Polyhedron} image */
  constructor({about, result}, image) {
    this.title = about.title;
    this.isSet = about.reachedBy !== undefined;
    this.hasIntegers = about.hasIntegers === true;
    const pieces = result.front || [];
    this.outcomes = (pieces.length > 0 ? pieces.flatMap((piece) => piece.vertices) : image.vertices).map((y) => y.map(toNumber));
    const first = this.outcomes[0];
    this.objectives = first.map((_, i) => (result.objectives || [])[i] || `y${i + 1}`);
    /** 1 where less is better, -1 where more is, and 0 under a cone that is no orthant. */
    this.senses = about.senses || first.map(() => 0);
    const lowest = first.map((_, i) => least(this.outcomes, (y) => y[i])[i]);
    const spans = first.map((_, i) => least(this.outcomes, (y) => -y[i])[i] - lowest[i]);
    const isFlat = spans.map((span, i) => span <= 1e-12 * Math.abs(lowest[i]));
    this.units = spans.map((span, i) => (isFlat[i] ? Math.max(1, Math.abs(lowest[i])) : span));
    this.origin = lowest.map((low, i) => (isFlat[i] ? low - this.units[i] / 2 : low));
    this.image = this.reachOf(image, pieces);
    /** By vertex. */
    this.isOpen = (this.image.pieces || []).flatMap((piece) => piece.isOpen);
    this.pieceOf = pieces.flatMap((piece, k) => piece.vertices.map(() => k));
    this.hasSegments = this.pieceOf.length > pieces.length;

    const {items, reachedBy} = pieces.length > 0 ? this.itemsOf(pieces, result) :
      {items: result.solution || [], reachedBy: about.reachedBy};
    const width = items.length > 0 ? items[0].x.length : 0;
    this.variables = result.variables || Array.from({length: width}, (_, j) => `x${j + 1}`);
    /** @type {Row[]} */
    this.rows = (this.isSet ? items : this.outcomes).map((_, number) => {
      /** @type {Item} */
      const item = items[number] || {x: []};
      const value = item.value ? this.region(item.value) : null;
      return {number, vertices: [], x: item.x.map(toNumber), isProven: item.minimal !== false, value};
    });
    /** By vertex. */
    this.rowOf = this.outcomes.map((_, k) => this.rows[reachedBy ? reachedBy[k] : k]);
    this.rowOf.forEach((row, k) => row && row.vertices.push(k));
  }

  /**
   * An item for each vertex of the front. In a set problem, one for each decision of the solution or the front.
   * @param {StoredPiece[]} pieces @param {Result} result
   * @returns {{items: Item[], reachedBy?: number[]}}
   */
  itemsOf(pieces, {solution = [], status}) {
    const decisions = pieces.flatMap(({vertices, x}) => x || vertices.map(() => []));
    if (!this.isSet) {
      return {items: decisions.map((x) => ({x}))};
    }
    const items = [...solution];
    const places = new Map(items.map(({x}, k) => [String(x), k]));
    const reachedBy = decisions.map((x) => {
      const place = places.get(String(x)) ?? items.push({x, minimal: status !== 'stopped'}) - 1;
      places.set(String(x), place);
      return place;
    });
    return {items, reachedBy};
  }

  /**
   * All that a result reaches. With integer variables its image is only the convex hull of that.
   * @param {Polyhedron} image @param {StoredPiece[]} front
   * @returns {Region}
   */
  reachOf(image, front = []) {
    if (!this.hasIntegers) {
      return this.region(image);
    }
    const stored = front.length > 0 ? front : image.vertices.map((y) => /** @type {StoredPiece} */ ({vertices: [y]}));
    let count = 0;
    const pieces = stored.map(({vertices, directions = [], dominated = []}) => {
      const {points, rays} = this.region({vertices, directions, lines: [], facets: [], equations: []});
      const ends = rays.map((ray) => plus(least(points, (z) => -dot(z, ray)), FAR, ray));
      count += points.length;
      return {first: count - points.length, points, ends, isOpen: points.map((_, k) => dominated[k] === true)};
    });
    return {points: pieces.flatMap(({points}) => points), rays: [], halfspaces: [], pieces};
  }

  /**
   * For a vector problem with integer variables: the best outcome that is as good as y, and the blend of one piece's
   * decisions that reaches it.
   * @param {Point} y
   * @returns {Decision | null}
   */
  decisionAt(y) {
    const best = cheapestOfPieces(this.image.pieces || [], noWorseThan(this.fromUser(y), this.senses), this.senses, false);
    if (!best) {
      return null;
    }
    const corner = best.shares.findIndex((share) => share > 1 - 1e-6);
    const vertices = corner >= 0 ? [best.piece.first + corner] : best.shares.map((_, k) => best.piece.first + k);
    const [x, outcome] = [vertices.map((k) => this.rows[k].x), vertices.map((k) => this.outcomes[k])]
      .map((corners) => blendOf(corners, best.shares));
    return {title: 'Chosen decision', x, value: null, outcomes: [outcome]};
  }

  /** @param {Point} y */
  fromUser(y) {
    return y.map((entry, i) => (entry - this.origin[i]) / this.units[i]);
  }

  /** @param {Point} z */
  toUser(z) {
    return z.map((entry, i) => this.origin[i] + entry * this.units[i]);
  }

  /** @param {Polyhedron} polyhedron @returns {Region} */
  region(polyhedron) {
    /** @param {Numeral[][]} oneWay @param {Numeral[][]} bothWays */
    const all = (oneWay, bothWays) => [
      ...[...oneWay, ...bothWays].map((row) => row.map(toNumber)),
      ...bothWays.map((row) => row.map((entry) => -toNumber(entry))),
    ];
    /** @param {number[]} row */
    const scaled = (row) => {
      const length = Math.hypot(...row.slice(0, this.units.length));
      return row.map((entry) => entry / length);
    };
    return {
      points: all(polyhedron.vertices, []).map((y) => this.fromUser(y)),
      rays: all(polyhedron.directions, polyhedron.lines).map((d) => scaled(d.map((entry, i) => entry / this.units[i]))),
      halfspaces: all(polyhedron.facets, polyhedron.equations).map((h) =>
        scaled([...this.units.map((unit, i) => h[i] * unit), h[this.units.length] - dot(this.origin, h)])),
    };
  }

  /**
   * With enough digits to tell a ten-thousandth of the objective's extent.
   * @param {number} i @param {number} y
   */
  spell(i, y) {
    const digits = clamp(5 + Math.ceil(Math.log10(Math.abs(y) / this.units[i])), 3, 15);
    return Math.abs(y) < 1e-7 * this.units[i] ? '0' : spelled(y, digits);
  }

  /** @param {Point} y */
  describe(y) {
    return y.map((entry, i) => `${this.objectives[i]} ${inFull(entry)}`).join(', ');
  }

  /**
   * An objective's name, with its sense.
   * @param {number} i
   */
  label(i) {
    return this.objectives[i] + [' (max)', '', ' (min)'][this.senses[i] + 1];
  }
}
