// What the user has decided, with its history. It outlasts a reload.

/**
 * @typedef {object} Choices
 * @property {Point[]} kept outcomes, in the user's units; for a vector problem the one that was picked
 * @property {(number | null)[][]} bounds the lower and the upper one of each objective
 * @property {number | 'own' | 'better' | null} selected a row, the user's own decision, or the one that beats it
 * @property {number[]} pins rows
 * @property {{texts: string[], x: Point} | null} own a decision that was typed in and sent
 */

class Store {
  /** @param {Front} front @param {() => void} onChange */
  constructor(front, onChange) {
    /** @type {Choices} */
    this.blank = {kept: [], bounds: front.objectives.map(() => [null, null]), selected: null, pins: [], own: null};
    this.onChange = onChange;
    /**
     * Called on undoing, redoing and starting over, which drop all that is half done.
     * @type {(() => void)[]}
     */
    this.onReturn = [];
    this.key = JSON.stringify([location.pathname, front.title, front.rows.length, front.origin, front.units]);
    const fresh = {
      now: this.blank,
      past: /** @type {Choices[]} */ ([]),
      future: /** @type {Choices[]} */ ([]),
      look: {
        view: ['parallel', 'plane', 'space'][front.objectives.length - 1] || 'parallel',
        pair: [0, 1],
        centre: [0.5, 0.5],
        zoom: 1,
        turn: [0, 0],
        sort: {column: 0, sign: 1},
        page: 0,
      },
    };
    /** @type {typeof fresh} */
    this.state = JSON.parse(remembered(this.key) || 'null') || fresh;
  }

  get now() {
    return this.state.now;
  }

  get look() {
    return this.state.look;
  }

  /** @param {Partial<Choices>} change @param {boolean} continues the last step, as a drag does */
  set(change, continues = false) {
    if (!continues) {
      this.state.past = [...this.state.past.slice(-200), this.now];
    }
    this.state.now = {...this.now, ...change};
    this.state.future = [];
    this.changed();
  }

  /** @param {Partial<Store['look']>} change */
  setLook(change) {
    Object.assign(this.look, change);
    this.changed();
  }

  /** @param {'past' | 'future'} from */
  travel(from) {
    const other = this.state[from].pop();
    if (other) {
      this.state[from === 'past' ? 'future' : 'past'].push(this.now);
      this.state.now = other;
      this.onReturn.forEach((drop) => drop());
      this.changed();
    }
  }

  startOver() {
    this.onReturn.forEach((drop) => drop());
    this.set(this.blank);
  }

  changed() {
    remembered(this.key, JSON.stringify(this.state));
    this.onChange();
  }
}

/**
 * Reads, or writes and reads. A browser may forbid both.
 * @param {string} key @param {string} [text]
 */
function remembered(key, text) {
  try {
    if (text !== undefined) {
      sessionStorage.setItem(key, text);
    }
    return sessionStorage.getItem(key);
  } catch (forbidden) {
    return text || null;
  }
}
