// The answers of a set problem's solver, as decisions and regions.

/**
 * @typedef {object} Decision
 * @property {string} title
 * @property {Point} x
 * @property {Region | null} value
 * @property {Point[]} outcomes in the user's units
 * @property {number | null} [gap] in a set problem: 0 for a minimizer, else how far it may be from one, if that is known
 * @typedef {{reach: Region | null, decision: Decision | null}} Choice without a reach, nothing holds all the outcomes
 * @typedef {{own: Decision, isMinimizer: boolean, gain: number, better: Decision | null}} Verdict
 */

/**
 * With integer decisions, a choice tells of these outcomes: the vertices of its image, and all of its decision's value.
 * @param {{image: Polyhedron, solution: Item[]}} choice
 * @returns {StoredPiece[]}
 */
function knownPieces({image, solution}) {
  return [...image.vertices.map((y) => ({vertices: [y]})), ...solution.flatMap(({value}) => (value ? [{vertices: value.vertices}] : []))];
}

class Chooser {
  /** @param {Front} front @param {Solver} solver */
  constructor(front, solver) {
    this.front = front;
    this.solver = solver;
    /**
     * The latest that the solver has chosen, newest first.
     * @type {Decision[]}
     */
    this.found = [];
  }

  /** @param {string} title @param {Item} item @param {number | null} gap @returns {Decision} */
  decision(title, {x, value}, gap) {
    const outcomes = value ? value.vertices.map((y) => y.map(toNumber)) : [];
    return {title, x: x.map(toNumber), value: value ? {...this.front.region(value), isPartial: Boolean(gap)} : null, outcomes, gap};
  }

  /** @param {Item} item @param {string} adjective @param {number | null} gap */
  minimizer(item, adjective, gap = 0) {
    const decision = this.decision(`${adjective} ${gap === 0 ? 'minimizer' : 'decision'}`, item, gap);
    this.found = [decision, ...this.found.slice(0, 50)];
    return decision;
  }

  /** @param {any} json @returns {Choice} */
  choice(json) {
    const {front} = this;
    return {
      reach: json.status === 'infeasible' ? null :
        {...front.reachOf(json.image, json.front || knownPieces(json)), isPartial: front.hasIntegers || json.epsilon > 0},
      decision: json.solution.length > 0 ? this.minimizer(json.solution[0], 'Chosen', json.minimality_gap) : null,
    };
  }

  /** @param {Point[]} kept @returns {{answer?: Choice, failure?: Error}} */
  choose(kept) {
    return kept.length === 0 ? {answer: {reach: this.front.image, decision: null}} :
      this.solver.askInStages('choose', {points: kept}, (json) => this.choice(json));
  }

  /** @param {Point} x @returns {{answer?: Verdict, failure?: Error}} */
  evaluate(x) {
    return this.solver.askInStages('evaluate', {x}, (json) => ({
      own: this.decision('Your decision', json, json.is_minimizer ? json.minimality_gap || 0 : null),
      isMinimizer: json.is_minimizer,
      gain: json.gain,
      better: json.better ? this.minimizer(json.better, 'A better', json.minimality_gap) : null,
    }));
  }

  /** @param {Point} x */
  value(x) {
    return this.solver.ask('value', {x}, (json) => this.front.region(json.polyhedron));
  }

  /**
   * What can be said before the solver has chosen. All that this decision reaches stays within reach.
   * @param {Point[]} kept
   * @returns {Choice | undefined}
   */
  firstAnswer(kept) {
    const {front} = this;
    const points = kept.map((y) => front.fromUser(y));
    const known = this.found.find(({value, gap}) => gap === 0 && value && points.every((z) => holds(value, z, front.senses)));
    const {x, value, gap} = known || this.estimate(points) || this.anyDecision(kept) || {};
    const title = `First answer${gap === 0 ? ': a minimizer' : ''}`;
    return x && value ? {reach: front.partOf(value), decision: {title, x, value, outcomes: kept, gap}} : undefined;
  }

  /** @param {Point[]} points */
  estimate(points) {
    const {front} = this;
    const blend = cached(front.image, 'estimate', points, () => estimateFor(front, points));
    if (!blend) {
      return null;
    }
    const whole = blend.row?.value || this.value(blend.x);
    const value = whole && !(whole instanceof Error) ? whole : beatenBy(blend.z, front.senses);
    return {x: blend.x, value, gap: blend.row?.gap ?? cached(value, 'gap', 0, () => gapToImage(front, value))};
  }

  /**
   * Under so wide a gap the solver searches no further than the first decision that keeps the outcomes.
   * @param {Point[]} kept
   */
  anyDecision(kept) {
    const choice = this.solver.ask('choose', {points: kept, gap: 1000}, (json) => this.choice(json));
    const decision = choice instanceof Error ? null : choice?.decision;
    const whole = decision && this.value(decision.x);
    return decision && whole && !(whole instanceof Error) ? {...decision, value: whole} : decision;
  }
}
