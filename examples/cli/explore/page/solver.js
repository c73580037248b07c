// Questions to the program. A newer one of a kind cancels the older.

/** @param {string} kind @param {object} body @param {AbortSignal} [signal] */
async function request(kind, body, signal) {
  const headers = {'Content-Type': 'application/json'};
  const response = await fetch(`/${kind}${location.search}`, {method: 'POST', headers, body: JSON.stringify(body), signal});
  return {status: response.status, json: await response.json()};
}

const GONE = 'setopt does not answer. If it has ended, start it again.';

/**
 * The answers to one kind of question.
 * @template Answer
 */
class Answers {
  /** @param {string} kind @param {(json: any) => Answer} read @param {() => void} onArrival */
  constructor(kind, read, onArrival) {
    this.kind = kind;
    this.read = read;
    this.onArrival = onArrival;
    /** @type {Map<string, Answer | Error>} */
    this.known = new Map();
    /** @type {{key: string, control: AbortController} | null} */
    this.pending = null;
  }

  /** @param {object} question */
  peek(question) {
    return this.known.get(JSON.stringify(question));
  }

  /**
   * Undefined until it has arrived.
   * @param {object} question
   */
  get(question) {
    const key = JSON.stringify(question);
    const known = this.known.get(key);
    if (known === undefined && (!this.pending || this.pending.key !== key)) {
      this.fetch(key, question);
    }
    return known;
  }

  /** @param {string} key @param {object} question */
  async fetch(key, question) {
    if (this.pending) {
      this.pending.control.abort();
    }
    const own = {key, control: new AbortController()};
    this.pending = own;
    const {status, json} = await request(this.kind, question, own.control.signal)
      .catch(() => ({status: 0, json: {error: GONE}}));
    if (this.pending !== own) {
      return;
    }
    this.pending = null;
    if (status !== 409) { // else another tab was quicker, and the question is put again
      this.known.set(key, status === 200 ? this.read(json) : new Error(json.error));
      [...this.known.keys()].slice(0, -300).forEach((old) => this.known.delete(old));
    }
    this.onArrival();
  }
}
