// What is to be shown. It follows from the result, the user's present choices, and the solver's answers to just those.

/**
 * An outcome that is to be kept, once it is known what the others leave within reach.
 * @typedef {object} Wish
 * @property {(reach: Region) => Point | null} find
 * @property {number} [replaced] the kept outcome whose place it takes
 * @property {{hasMoved: boolean}} [drag] all moves of one drag are one step
 */

class Scene {
  /** @param {Front} front @param {boolean} isLive @param {() => void} redraw */
  constructor(front, isLive, redraw) {
    this.front = front;
    this.isLive = isLive;
    this.keeps = isLive && front.isSet;
    this.redraw = redraw;
    this.store = new Store(front, () => this.update());
    this.fields = new Fields(this.store);
    this.solver = new Solver(() => this.update());
    this.chooser = new Chooser(front, this.solver);
    /** @type {Wish[]} */
    this.wishes = [];
    /**
     * The form for a decision of one's own, if it was edited since it was sent.
     * @type {string[] | null}
     */
    this.typed = null;
    this.store.onReturn.push(() => Object.assign(this, {wishes: [], typed: null}));
    /** A remark on the last action, which lasts as long as these choices. */
    this.remark = {text: '', on: this.store.now};

    // `update` derives all the rest anew.
    /** @type {Box} */
    this.box = {low: [], high: []};
    /**
     * Null if nothing is within reach, and undefined if that is not known.
     * @type {Region | null | undefined}
     */
    this.reach = undefined;
    /** @type {Decision | null} */
    this.decision = null;
    /**
     * On the decision in the form.
     * @type {{answer?: Verdict, failure?: Error}}
     */
    this.verdict = {};
    this.trouble = '';
    this.canRetry = false;
    this.update();
  }

  get isBusy() {
    return this.solver.pending.size > 0;
  }

  get hasBounds() {
    return this.store.now.bounds.flat().some((bound) => bound !== null);
  }

  /** Of what is still within reach and within the bounds; null if nothing is known to be. */
  get ranges() {
    const {reach, box} = this;
    return reach ? cached(reach, 'ranges', box, () => rangesOf(reach, box)) : null;
  }

  get message() {
    if (this.reach && !this.isBusy && !this.ranges) {
      return `No ${this.reach.isPartial ? 'known ' : ''}outcome within reach keeps all the bounds. Loosen one, or undo.`;
    }
    return (this.remark.on === this.store.now && this.remark.text) || this.trouble;
  }

  /** @param {string} text */
  say(text) {
    this.remark = {text, on: this.store.now};
    this.redraw();
  }

  /** @param {Point} z */
  isInBounds(z) {
    return isInBox(z, this.box);
  }

  update() {
    const {front, store} = this;
    this.grantWish();
    const {kept, bounds, selected, pins, own} = store.now;
    Object.assign(this, {box: front.boxOf(bounds), reach: front.image, decision: null, trouble: '', canRetry: false});
    if (kept.length > 0 && front.isSet) {
      this.takeChoice(kept);
    } else if (kept.length > 0) {
      this.decision = front.hasIntegers ? cached(front.image, 'decision', kept, () => front.decisionAt(kept[0])) : this.blend(kept[0]);
    }
    const verdict = own && (!this.typed || typeof selected === 'string') ? this.chooser.evaluate(own.x) : {};
    this.verdict = this.typed ? {} : verdict;
    if (typeof selected === 'string') {
      this.decision = verdict.answer?.[selected] || null;
    } else if (selected !== null) {
      this.complete(front.rows[selected]);
      this.decision = front.decisionOf(front.rows[selected]);
    }
    pins.every((k) => this.complete(front.rows[k])); // one after another, since a browser opens few connections
    if (this.decision && !this.keepsBounds(this.decision)) {
      this.trouble = front.isSet ? 'The chosen decision is hidden, since no known outcome of it keeps the bounds.' :
        `The chosen point of the front is outside the bounds: ${front.describe(this.decision.outcomes[0])}.`;
      this.decision = null;
    }
    this.solver.dropUnwanted();
    this.redraw();
  }

  /**
   * Notes a failure.
   * @template T
   * @param {T | Error | undefined} answer
   */
  accepted(answer) {
    if (answer instanceof Error) {
      this.trouble = answer === CANCELLED ? this.trouble : answer.message;
      this.canRetry = true;
      return undefined;
    }
    return answer;
  }

  /** @param {Point[]} kept */
  takeChoice(kept) {
    const {front, chooser} = this;
    const {answer, failure} = chooser.choose(kept);
    this.accepted(failure);
    const choice = answer || (!failure || failure === CANCELLED ? chooser.firstAnswer(kept) : undefined);
    this.reach = choice?.reach;
    if (choice?.decision) {
      // Several minimizers may reach a vertex. Its own is the one that the picture names.
      const row = kept.length === 1 ? front.rowAt(kept[0]) : undefined;
      if (row?.isProven) {
        this.complete(row);
      }
      this.decision = {...(row?.isProven ? front.decisionOf(row) : choice.decision), outcomes: kept};
    } else if (choice) {
      this.trouble = choice.reach ? 'This problem has no minimizer: every decision can be improved.' :
        'No decision keeps all these outcomes within reach. Move one, or undo.';
    }
  }

  /** @param {Point} wish @returns {Decision | null} */
  blend(wish) {
    return this.accepted(this.solver.ask('blend', {y: wish},
      ({x, y}) => ({title: 'Chosen decision', x, value: null, outcomes: [y]}))) || null;
  }

  /**
   * Asks for a row's value, or for a decision that a large result has left out. Returns whether nothing is missing.
   * @param {Row} row
   */
  complete(row) {
    const {front} = this;
    if (this.keeps) {
      row.value = row.value || this.accepted(this.chooser.value(row.x)) || null;
      return row.value !== null;
    }
    if (this.isLive && front.isLight && row.x.length === 0) {
      row.x = this.blend(front.outcomes[row.number])?.x || [];
      return row.x.length > 0;
    }
    return true;
  }

  /** @param {Decision} decision */
  keepsBounds({outcomes, value}) {
    const box = widened(this.box, SHOWN_ERROR);
    return !this.hasBounds || outcomes.some((y) => isInBox(this.front.fromUser(y), box)) ||
      (value !== null && minimize(value, box, this.front.senses) !== null);
  }

  /**
   * Keeps an outcome within reach, or in a vector problem picks it.
   * @param {Wish} wish
   */
  keep(wish) {
    this.wishes = [...this.wishes.filter(({drag}) => !drag || drag !== wish.drag), wish];
    this.update();
  }

  grantWish() {
    const {front, store} = this;
    if (this.wishes.length === 0) {
      return;
    }
    const kept = front.isSet ? [...store.now.kept] : [];
    const {find, replaced = kept.length, drag} = this.wishes[0];
    const {answer, failure} = this.chooser.choose(kept.filter((_, k) => k !== replaced));
    if (!answer && !failure) {
      return;
    }
    this.wishes.shift();
    const z = answer?.reach && replaced <= kept.length && find(answer.reach);
    if (z && !drag && kept.some((y) => distance(front.fromUser(y), z) < 1e-8)) {
      this.say('That outcome is already kept.');
    } else if (z) {
      const continues = drag?.hasMoved;
      Object.assign(drag || {}, {hasMoved: true});
      kept[replaced] = front.isSet ? front.toKept(z) : front.toUser(z);
      store.set({kept, selected: null}, continues);
    } else if (failure === CANCELLED) {
      this.say('It is not known what is within reach. Go on solving, or type the outcome over a kept one.');
    }
    this.grantWish();
  }

  /**
   * An outcome that is to be kept asks no more of each objective than its bound does, or than the worst vertex has.
   * @param {Point} z
   */
  eased(z) {
    const {low, high} = this.box;
    /** @param {number} bound @param {number} worst */
    const or = (bound, worst) => (Number.isFinite(bound) ? bound : worst);
    return z.map((entry, i) => (!this.keeps || this.front.senses[i] === 0 ? entry :
      this.front.senses[i] > 0 ? Math.max(entry, or(high[i], 1)) : Math.min(entry, or(low[i], 0))));
  }

  /** @param {number | undefined} vertex */
  selectVertex(vertex) {
    const row = vertex === undefined ? undefined : this.front.rowOf[vertex];
    if (row) {
      this.select(row.number);
    } else {
      this.say(vertex === undefined ? NO_VERTEX : 'No minimizer is known for this vertex.');
    }
  }

  /** @param {Choices['selected']} selected */
  select(selected) {
    this.store.set({selected, kept: this.front.isSet ? this.store.now.kept : []});
  }
}

const NO_VERTEX = 'No vertex lies within the bounds.';
