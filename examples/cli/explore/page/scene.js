// What is to be shown: the result, the user's choices, and the solver's answers to those.

/**
 * @typedef {object} Decision
 * @property {string} title
 * @property {Point} x
 * @property {Region | null} value
 * @property {Point[]} outcomes in the user's units
 * @typedef {{reach: Region | null, decision: Decision | null}} Choice without a reach, nothing holds all the outcomes
 * @typedef {{value: Region, isMinimizer: boolean, gap: number, better: Decision | null}} Verdict
 */

/**
 * With integer decisions, a choice tells of these outcomes: the vertices of its image, and all of its decision's value.
 * @param {{image: Polyhedron, solution: Item[]}} choice
 * @returns {StoredPiece[]}
 */
function knownPieces({image, solution}) {
  return [...image.vertices.map((y) => ({vertices: [y]})), ...solution.flatMap(({value}) => (value ? [{vertices: value.vertices}] : []))];
}

class Scene {
  /** @param {Front} front @param {boolean} isLive @param {() => void} redraw */
  constructor(front, isLive, redraw) {
    this.front = front;
    this.isLive = isLive;
    this.keeps = isLive && front.isSet;
    this.store = new Store(front, redraw);
    /** @param {string} title @param {Item} item @returns {Decision} */
    const decision = (title, {x, value}) =>
      ({title, x: x.map(toNumber), value: value ? front.region(value) : null, outcomes: []});
    /** @type {Answers<Choice>} */
    this.choices = new Answers('choose', (json) => ({
      reach: json.status === 'infeasible' ? null : front.reachOf(json.image, json.front || knownPieces(json)),
      decision: json.solution.length > 0 ? decision('Chosen minimizer', json.solution[0]) : null,
    }), redraw);
    this.values = new Answers('value', (json) => front.region(json.polyhedron), redraw);
    /** @type {Answers<Decision>} */
    this.blends = new Answers('blend', ({x, y}) => ({title: 'Chosen decision', x, value: null, outcomes: [y]}), redraw);
    /** @type {Answers<Verdict>} */
    this.verdicts = new Answers('evaluate', (json) => ({
      value: front.region(json.value),
      isMinimizer: json.is_minimizer,
      gap: json.minimality_gap || 0,
      better: json.better ? decision('A better minimizer', json.better) : null,
    }), redraw);

    this.reach = front.image;
    /** @type {Decision | null} */
    this.decision = null;
    /** @type {Verdict | null} */
    this.verdict = null;
    /** @type {Box} */
    this.box = {low: [], high: []};
    this.trouble = '';
    /** @type {WeakMap<Region, Map<string, any>>} */
    this.derived = new WeakMap();
  }

  get isBusy() {
    return [this.choices, this.values, this.blends, this.verdicts].some((answers) => answers.pending);
  }

  /**
   * Keeps the last thing of a name that was computed from a region.
   * @template T
   * @param {Region} region @param {string} name @param {unknown} inputs @param {() => T} compute
   * @returns {T}
   */
  cached(region, name, inputs, compute) {
    const all = this.derived.get(region) || new Map();
    const key = JSON.stringify(inputs);
    if (!all.has(name) || all.get(name).key !== key) {
      this.derived.set(region, all.set(name, {key, value: compute()}));
    }
    return all.get(name).value;
  }

  /** Of what is still within reach and within the bounds; null if nothing is. */
  get ranges() {
    return this.cached(this.reach, 'ranges', this.box, () => rangesOf(this.reach, this.box));
  }

  /** @param {Point} z */
  isInBounds(z) {
    return isInBox(z, this.box);
  }

  /**
   * @template T
   * @param {T | Error | undefined} answer
   */
  accepted(answer) {
    if (answer instanceof Error) {
      this.trouble = answer.message;
      return undefined;
    }
    return answer;
  }

  /** Until an answer arrives, the last one stays. */
  update() {
    const {front} = this;
    const {kept, bounds, selected, pins, own} = this.store.now;
    this.trouble = '';
    const [low, high] = [-FAR, FAR].map((none, side) => bounds.map((both, i) => {
      const bound = both[side];
      return bound === null ? none : clamp((bound - front.origin[i]) / front.units[i], -FAR, FAR);
    }));
    this.box = {low, high};
    if (kept.length === 0) {
      [this.reach, this.decision] = [front.image, null];
    } else if (front.isSet) {
      this.takeChoice(this.accepted(this.choices.get({points: kept})));
    } else if (front.hasIntegers) {
      this.decision = this.cached(front.image, 'decision', kept[0], () => front.decisionAt(kept[0]));
    } else {
      this.decision = this.accepted(this.blends.get({y: kept[0]})) || this.decision;
    }
    this.fetchValues((selected === null ? pins : [selected, ...pins]).map((k) => front.rows[k]));
    if (selected !== null) {
      this.decision = this.decisionOf(front.rows[selected]);
    }
    this.verdict = (own && this.accepted(this.verdicts.get({x: own}))) || null;
    if (!this.ranges) {
      this.trouble = 'No outcome within reach keeps all the bounds. Loosen one, or undo.';
    }
  }

  /** @param {Choice | undefined} choice */
  takeChoice(choice) {
    if (choice) {
      this.reach = choice.reach || this.reach;
      this.decision = choice.decision && {...choice.decision, outcomes: this.store.now.kept};
      this.trouble = !choice.reach ? 'No decision keeps all these outcomes within reach. Move one, or undo.' :
        !choice.decision ? 'This problem has no minimizer: every decision can be improved.' : '';
    }
  }

  /**
   * One after another, since a newer question would cancel the last.
   * @param {Row[]} rows
   */
  fetchValues(rows) {
    for (const row of this.keeps ? rows.filter(({value}) => !value) : []) {
      row.value = this.accepted(this.values.get({x: row.x})) || null;
      if (this.values.pending) {
        return;
      }
    }
  }

  /** @param {Row} row @returns {Decision} */
  decisionOf(row) {
    const outcomes = row.vertices.map((k) => this.front.outcomes[k]);
    const isLeftOut = this.isLive && !this.front.isSet && !this.front.hasIntegers && row.x.length === 0;
    const blend = isLeftOut ? this.accepted(this.blends.get({y: outcomes[0]})) : undefined;
    const vertex = this.front.isOpen[row.number] ? 'Dominated end' : 'Vertex';
    const kind = !this.front.isSet ? vertex : row.isProven ? 'Minimizer' : 'Decision (not proven minimal)';
    return {title: `${kind} ${row.number + 1}`, x: blend ? blend.x : row.x, value: row.value, outcomes};
  }

  /**
   * The sets that lie on top of the image.
   * @returns {{region: Region, style: string, label: string}[]}
   */
  layers() {
    const {decision, verdict, front} = this;
    return [
      {region: decision && decision.value, style: 'chosen', label: 'Reached by the decision'},
      {region: verdict && verdict.value, style: 'own', label: 'Reached by yours'},
      ...this.store.now.pins.map((k) => ({region: front.rows[k].value, style: 'pin', label: `#${k + 1}`})),
    ].flatMap(({region, style, label}) => (region ? [{region, style, label}] : []));
  }

  /**
   * The pieces of the front, and on them those that are within reach and within the bounds.
   * @param {Sketch} sketch @param {Box} shown @param {(z: Point) => Point} toPixels
   */
  drawPieces(sketch, shown, toPixels) {
    const {front, reach, box} = this;
    const allowed = {low: shown.low.map((z, i) => Math.max(z, box.low[i])), high: shown.high.map((z, i) => Math.min(z, box.high[i]))};
    const isNarrowed = reach !== front.image || this.store.now.bounds.flat().some((bound) => bound !== null);
    if (isNarrowed) {
      drawPieces(sketch, front.image, shown, toPixels, 'pieces out', 'The best outcomes');
    }
    drawPieces(sketch, reach, allowed, toPixels, 'pieces',
      !isNarrowed ? 'The best outcomes' : front.isSet ? 'Still within reach' : 'Within the bounds');
  }

  /**
   * Single outcomes that stand out.
   * @returns {{z: Point, style: string, label: string}[]}
   */
  marks() {
    const {front, decision} = this;
    const {kept, selected, pins} = this.store.now;
    const shown = decision && (selected !== null || !front.isSet) ? decision.outcomes : [];
    return [
      ...pins.flatMap((k) => front.rows[k].vertices.slice(0, 1)
        .map((vertex) => ({z: front.image.points[vertex], style: 'pin', label: `#${k + 1}`}))),
      ...shown.map((y) => ({z: front.fromUser(y), style: 'ring', label: ''})),
      ...(front.isSet ? kept : []).map((y, k) => ({z: front.fromUser(y), style: 'kept', label: String(k + 1)})),
    ];
  }

  /**
   * An outcome that is to be kept asks no more of each objective than its bound does, or than the worst vertex has.
   * @param {Point} z
   */
  eased(z) {
    const {low, high} = this.box;
    return z.map((entry, i) => (!this.keeps || this.front.senses[i] === 0 ? entry :
      this.front.senses[i] > 0 ? Math.max(entry, Math.min(high[i], 1)) : Math.min(entry, Math.max(low[i], 0))));
  }

  /**
   * Keeps an outcome within reach, or picks it.
   * @param {Point} z @param {number} [replaced] the kept outcome that it replaces @param {boolean} [continues]
   */
  keep(z, replaced = this.store.now.kept.length, continues = false) {
    const kept = this.front.isSet ? [...this.store.now.kept] : [];
    // A point on the boundary is rounded, and must stay inside for the solver.
    const margin = this.front.hasIntegers && !this.front.isSet ? 0 : 1e-9;
    kept[this.front.isSet ? replaced : 0] = this.front.toUser(plus(z, margin, this.front.senses));
    this.store.set({kept, selected: null}, continues);
  }

  /** @param {number} vertex */
  selectVertex(vertex) {
    const row = this.front.rowOf[vertex];
    if (row) {
      this.store.set({selected: row.number, kept: this.front.isSet ? this.store.now.kept : []});
    }
  }
}
