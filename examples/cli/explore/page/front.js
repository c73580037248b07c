// A result, as the views need it.

/**
 * @typedef {number | string} Numeral an exact result has strings such as "7/3"
 * @typedef {Record<'vertices' | 'directions' | 'lines' | 'facets' | 'equations', Numeral[][]>} Polyhedron
 * @typedef {{x: Numeral[], value?: Polyhedron, minimal?: boolean, minimality_gap?: number | null}} Item
 * @typedef {{vertices: Numeral[][], x?: Numeral[][], dominated?: boolean[], directions?: Numeral[][]}} StoredPiece
 * @typedef {object} Result
 * @property {string} status
 * @property {Polyhedron} [image]
 * @property {StoredPiece[]} [front]
 * @property {Item[]} [solution]
 * @property {string[]} [objectives]
 * @property {string[]} [variables]
 * @property {Numeral[]} c
 * @property {Numeral} [epsilon]
 * @property {boolean} [pre_images]
 * @property {number | null} [minimality_gap]
 * @property {{name?: string}[]} [conflict]
 * @typedef {{title: string, senses?: number[], reachedBy?: number[], hasIntegers?: boolean, limits?: (number | null)[][]}} About
 * @typedef {{about: About, result: Result}} Data
 * @typedef {object} Row a minimizer, or for a vector problem a vertex
 * @property {number} number
 * @property {number[]} vertices those of the image that it reaches
 * @property {Point} x
 * @property {boolean} isProven to be as minimal as was asked for
 * @property {number | null} gap
 * @property {Region | null} value
 */

/** A number as it is shown is off by less than this share of its objective's extent. */
const SHOWN_ERROR = 1e-6;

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
    this.status = result.status;
    /** The lower and the upper bound of each decision. */
    this.limits = about.limits || [];
    /** Whether the vertices come without their decisions. */
    this.isLight = result.pre_images === false;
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
    /** The share of the extents by which the true image may pass this one, if that is known. */
    this.slack = result.status === 'stopped' ? null :
      Math.max(...result.c.map((entry, i) => Math.abs(toNumber(result.epsilon || 0) * toNumber(entry)) / this.units[i]));
    /** @type {Region} */
    this.image = {...this.reachOf(image, pieces), isPartial: this.slack !== 0 || (this.hasIntegers && pieces.length === 0)};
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
      const isProven = item.minimal !== false;
      return {number, vertices: [], x: item.x.map(toNumber), isProven, gap: item.minimality_gap || (isProven ? 0 : null), value};
    });
    /** The largest size of each variable. */
    this.sizes = this.rows.reduce((sizes, {x}) => x.map((entry, j) => Math.max(sizes[j] || 0, Math.abs(entry))), [0]);
    this.largest = this.sizes.reduce((most, size) => Math.max(most, size), 0);
    /** By vertex. */
    this.rowOf = this.outcomes.map((_, k) => this.rows[reachedBy ? reachedBy[k] : k]);
    this.rowOf.forEach((row, k) => row && row.vertices.push(k));
  }

  /**
   * An item for each vertex of the front. In a set problem, one for each decision of the solution or the front.
   * @param {StoredPiece[]} pieces @param {Result} result
   * @returns {{items: Item[], reachedBy?: number[]}}
   */
  itemsOf(pieces, {solution = [], status, minimality_gap: gap}) {
    const decisions = pieces.flatMap(({vertices, x}) => x || vertices.map(() => []));
    if (!this.isSet) {
      return {items: decisions.map((x) => ({x}))};
    }
    const items = [...solution];
    const places = new Map(items.map(({x}, k) => [String(x), k]));
    const reachedBy = decisions.map((x) => {
      const place = places.get(String(x)) ?? items.push({x, minimal: status !== 'stopped', minimality_gap: gap}) - 1;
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
      count += points.length;
      return {first: count - points.length, points, rays, isOpen: points.map((_, k) => dominated[k] === true)};
    });
    return {points: pieces.flatMap(({points}) => points), rays: [], halfspaces: [], pieces};
  }

  /**
   * A decision's value, as the part of the reach that it is.
   * @param {Region} value
   * @returns {Region}
   */
  partOf(value) {
    const points = [...value.points].sort((a, b) => a[0] - b[0]);
    const pieces = this.hasIntegers ? [{first: 0, points, rays: [], isOpen: points.map(() => false)}] : undefined;
    return cached(value, 'part', 0, () => ({...value, pieces, isPartial: true}));
  }

  /** @param {Row} row @returns {Decision} */
  decisionOf({number, vertices, x, value, isProven, gap}) {
    const kind = !this.isSet ? (this.isOpen[number] ? 'Dominated end' : 'Vertex') : isProven ? 'Minimizer' : 'Decision';
    return {title: `${kind} ${number + 1}`, x, value, outcomes: vertices.map((k) => this.outcomes[k]), gap: this.isSet ? gap : undefined};
  }

  /**
   * That of the vertex at y, if there is one.
   * @param {Point} y
   * @returns {Row | undefined}
   */
  rowAt(y) {
    return this.rowOf[this.outcomes.findIndex((vertex) => vertex.every((entry, i) =>
      Math.abs(entry - y[i]) < 2e-9 * this.units[i] || this.isShownAs(i, entry, y[i])))];
  }

  /** @param {number} i @param {number} y @param {number} typed */
  isShownAs(i, y, typed) {
    return Math.abs(y - typed) < SHOWN_ERROR * this.units[i] && this.shown(i, y) === typed;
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

  /**
   * A short number in the user's units. A point on the boundary must stay inside, so it may get a little worse.
   * @param {Point} z
   */
  toKept(z) {
    const [low, high] = [-1, 1].map((side) => this.toUser(z.map((entry, i) => entry + side * (side === this.senses[i] ? 1e-9 : 1e-10))));
    return low.map((entry, i) => roundest(entry, high[i]));
  }

  /**
   * A bound that is typed as a vertex's number was shown lets that vertex pass.
   * @param {(number | null)[][]} bounds
   * @returns {Box}
   */
  boxOf(bounds) {
    const [low, high] = [-1, 1].map((sign, side) => bounds.map((both, i) => {
      const bound = both[side];
      const meant = bound === null ? sign * Infinity :
        this.outcomes.reduce((loosest, y) => (sign * y[i] > sign * loosest && this.isShownAs(i, y[i], bound) ? y[i] : loosest), bound);
      return (meant - this.origin[i]) / this.units[i];
    }));
    return {low, high};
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
   * An objective's value with the program's ten digits, or more if its extent needs them, and without noise around 0.
   * @param {number} i @param {number} y
   */
  shown(i, y) {
    const digits = clamp(7 + Math.ceil(Math.log10(Math.abs(y) / this.units[i])), 10, 17);
    return Math.abs(y) < 1e-10 * this.units[i] && !Number.isInteger(y) ? 0 : rounded(y, digits);
  }

  /**
   * In the user's units, to a hundred-thousandth of the objective's extent.
   * @param {number} i @param {number} z @param {number} sign 1 rounds up, and -1 down
   */
  limit(i, z, sign) {
    const y = this.origin[i] + z * this.units[i];
    const noise = 5e-11 * this.units[i];
    const step = 10 ** Math.floor(Math.log10(1e-5 * this.units[i]));
    const whole = Math.round(y);
    return (Math.abs(y - whole) <= Math.min(noise, 1e-6) ? whole : rounded(sign * Math.ceil((sign * y - noise) / step) * step, 15)) + 0;
  }

  /**
   * A variable's value, without noise around 0.
   * @param {number} j @param {number} entry
   */
  shownEntry(j, entry) {
    const isNoise = Math.abs(entry) < Math.max(Math.min(1e-8 * (this.sizes[j] || 0), 1e-4), Math.min(1e-14 * this.largest, 1e-9));
    return isNoise ? 0 : rounded(entry, 10);
  }

  /** @param {Point} x */
  shownDecision(x) {
    return x.map((entry, j) => this.shownEntry(j, entry));
  }

  /** @param {number} j */
  variable(j) {
    return this.variables[j] || `x${j + 1}`;
  }

  /**
   * Whether a variable is just the objective of its name.
   * @param {number} j
   */
  isRepeat(j) {
    const i = this.isSet ? -1 : this.objectives.indexOf(this.variable(j));
    return i >= 0 && this.rows.every(({x, number}) => !(Math.abs(x[j] - this.outcomes[number][i]) > 1e-9 * this.units[i]));
  }

  /** @param {Point} y */
  describe(y) {
    return y.map((entry, i) => `${this.objectives[i]} ${this.shown(i, entry)}`).join(', ');
  }

  /**
   * The objectives' names in about so many letters, with their senses.
   * @param {number} longest
   */
  labels(longest) {
    return shortened(this.objectives, Math.max(Math.floor(longest) - 6, 7))
      .map((name, i) => name + [' (max)', '', ' (min)'][this.senses[i] + 1]);
  }
}
