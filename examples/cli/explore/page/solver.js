// Questions to the program. An answer is only ever looked up by its question.

/** @param {string} kind @param {object} body @param {AbortSignal} [signal] */
async function request(kind, body, signal) {
  const headers = {'Content-Type': 'application/json'};
  const response = await fetch(`/${kind}${location.search}`, {method: 'POST', headers, body: JSON.stringify(body), signal});
  return {status: response.status, json: await response.json()};
}

const GONE = 'setopt does not answer. If it has ended, start it again.';
const CANCELLED = new Error('Cancelled.');

/** @typedef {{isImage: boolean, vertices: number, minimalityGap?: number}} Progress */

class Solver {
  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    /** @type {Map<string, any>} */
    this.known = new Map();
    /** @type {Map<string, {id: string, since: number, control: AbortController, progress: Progress | null}>} */
    this.pending = new Map();
    /**
     * What was asked since the last `dropUnwanted`.
     * @type {Set<string>}
     */
    this.wanted = new Set();
  }

  /**
   * Undefined until the answer has arrived.
   * @template Answer
   * @param {string} kind @param {object} body @param {(json: any) => Answer} read
   * @returns {Answer | Error | undefined}
   */
  ask(kind, body, read) {
    const key = JSON.stringify([kind, body]);
    this.wanted.add(key);
    if (!this.known.has(key) && !this.pending.has(key)) {
      this.fetch(key, kind, body, read);
    }
    return this.known.get(key);
  }

  /**
   * A question that takes over a second is also put roughly. That answer stands in until the fine one is there.
   * @template Answer
   * @param {string} kind @param {object} body @param {(json: any) => Answer} read
   * @returns {{answer?: Answer, failure?: Error}}
   */
  askInStages(kind, body, read) {
    const fine = this.ask(kind, body, read);
    if (fine !== undefined && fine !== CANCELLED) {
      return fine instanceof Error ? {failure: fine} : {answer: fine};
    }
    const roughly = {...body, gap: 0.01};
    const since = this.pending.get(JSON.stringify([kind, body]))?.since ?? Infinity;
    const isDue = performance.now() - since > 1000 || this.known.has(JSON.stringify([kind, roughly]));
    const rough = isDue ? this.ask(kind, roughly, read) : undefined;
    return {answer: rough instanceof Error ? undefined : rough, failure: fine === CANCELLED ? CANCELLED : undefined};
  }

  /** Hangs up on the other questions, which makes the program cancel them. Their failures are forgotten too. */
  dropUnwanted() {
    [...this.pending.keys()].filter((key) => !this.wanted.has(key)).forEach((key) => this.hangUp(key));
    [...this.known].filter(([key, answer], k, all) => !this.wanted.has(key) && (answer instanceof Error || k < all.length - 300))
      .forEach(([key]) => this.known.delete(key));
    this.wanted.clear();
  }

  cancel() {
    for (const key of [...this.pending.keys()]) {
      this.hangUp(key);
      this.known.set(key, CANCELLED);
    }
    this.onChange();
  }

  retry() {
    this.known = new Map([...this.known].filter(([, answer]) => !(answer instanceof Error)));
    this.onChange();
  }

  /** @param {string} key */
  hangUp(key) {
    this.pending.get(key)?.control.abort();
    this.pending.delete(key);
  }

  /** @param {string} key @param {string} kind @param {object} body @param {(json: any) => unknown} read */
  async fetch(key, kind, body, read) {
    const own = {id: String(Math.random()), since: performance.now(), control: new AbortController(), progress: null};
    this.pending.set(key, own);
    const isPending = () => this.pending.get(key) === own;
    const follow = async () => {
      if (isPending()) {
        await request('progress', {id: own.id}).then(({json}) => Object.assign(own, {progress: json.progress}), () => null);
      }
      if (isPending()) {
        setTimeout(follow, 400);
        this.onChange();
      }
    };
    setTimeout(follow, 400);
    const answer = await request(kind, {...body, id: own.id}, own.control.signal)
      .then(({status, json}) => (status === 200 ? read(json) : new Error(json.error)), () => new Error(GONE));
    if (isPending()) {
      this.pending.delete(key);
      this.known.set(key, answer);
      this.onChange();
    }
  }

  /** Of the oldest question. */
  describe() {
    const [oldest] = this.pending.values();
    if (!oldest || !oldest.progress) {
      return oldest ? 'Asking the solver…' : '';
    }
    const {isImage, vertices, minimalityGap} = oldest.progress;
    const stage = isImage ? vertices > 0 && `${counted(vertices, 'vertex', 'vertices')} found` :
      minimalityGap !== undefined && `gap ${percent(minimalityGap)}`;
    return `Solving for ${Math.round((performance.now() - oldest.since) / 1000)} s${stage ? `: ${stage}` : '…'}`;
  }
}
