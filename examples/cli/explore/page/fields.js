// Fields for numbers. What is being typed, or was mistyped, stays in its field until it is mended or undone.

/**
 * A decimal or a fraction; NaN for anything else.
 * @param {string} text
 */
function typedNumber(text) {
  const parts = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(?:\/(\d+))?$/i.exec(text.trim().replace(/−/g, '-'));
  const value = parts ? Number(parts[1]) / Number(parts[2] || 1) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** @param {string} name @param {string} text which is no number */
function refusalOf(name, text) {
  return text.trim() === '' ? `${name} needs a number.` :
    `${name}: “${text}” is no number.${text.includes(',') ? ' Write decimals with a point, and no commas.' : ''}`;
}

class Fields {
  /** @param {Store} store */
  constructor(store) {
    this.store = store;
    /**
     * By id. A draft lasts as long as the value that it was typed over.
     * @type {Map<string, {text: string, over: string, isRefused: boolean}>}
     */
    this.drafts = new Map();
    store.onReturn.push(() => this.drafts.clear());
  }

  /**
   * @param {string} id @param {string} name @param {number | null} value
   * @param {(value: number) => void} take @param {() => void} [clear] if it may be left empty
   */
  field(id, name, value, take, clear) {
    const {drafts, store} = this;
    const over = value === null ? '' : String(value);
    if (drafts.get(id)?.over !== over) {
      drafts.delete(id);
    }
    const {text, isRefused} = drafts.get(id) || {text: over, isRefused: false};
    /** @param {Event} event */
    const onchange = (event) => {
      const typed = inputOf(event).value;
      drafts.delete(id);
      if (clear && typed.trim() === '') {
        clear();
      } else if (Number.isNaN(typedNumber(typed))) {
        drafts.set(id, {text: typed, over, isRefused: true});
        store.onChange();
      } else {
        take(typedNumber(typed));
      }
    };
    const input = element('input', {
      type: 'text', id, ariaLabel: name, ariaInvalid: String(isRefused), autocomplete: 'off', placeholder: clear ? 'no bound' : '',
      value: text,
      oninput: (event) => drafts.set(id, {text: inputOf(event).value, over, isRefused: false}),
      onchange,
      onkeydown: ({key}) => void (key === 'Escape' && drafts.delete(id) && store.onChange()),
    });
    return {input, refusal: isRefused ? `${refusalOf(name, text)} ${over ? `${over} still holds.` : 'There is still no bound.'}` : ''};
  }
}
