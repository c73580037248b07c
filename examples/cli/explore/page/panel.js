// The kept outcomes, the decision, and a decision of one's own.

const MOST_ENTRIES = 500;

class Panel {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    const {front, store} = scene;
    byId('kept-part').hidden = !scene.keeps;
    byId('own-part').hidden = !scene.keeps;
    const entries = (scene.keeps ? front.variables : []).map((name, j) => element('input',
      {type: 'number', id: `own-${j}`, step: 'any', required: true, ariaLabel: name,
        value: store.now.own ? String(store.now.own[j]) : ''}));
    refill('own-entries', table([], entries.map((entry, j) => tableRow(front.variables[j], [entry]))));
    byId('own-part').toggleAttribute('open', store.now.own !== null);
    // It starts from the decision that is shown.
    byId('own-part').ontoggle = () => entries.forEach((entry, j) => {
      entry.value = entry.value || String(scene.decision ? scene.decision.x[j] : 0);
    });
    byId('own').onsubmit = (event) => {
      event.preventDefault();
      store.set({own: entries.map((entry) => entry.valueAsNumber)});
    };
    /** @type {Point[] | null} */
    this.drawnKept = null;
  }

  draw() {
    const {front, store, decision, keeps, isLive} = this.scene;
    if (this.drawnKept !== store.now.kept) {
      this.drawnKept = store.now.kept;
      refill('kept', this.drawnKept.length === 0 ? element('p', {className: 'quiet'},
        'None yet. A decision opens a whole set of outcomes: mark those that it must still allow.') : this.keptTable());
    }
    byId('choice-title').textContent = decision ? decision.title : 'Decision';
    const outcome = decision && !front.isSet ? element('p', {}, front.describe(decision.outcomes[0])) : '';
    const hint = keeps ? 'Keep an outcome, or select a row of the table.' :
      `${isLive ? 'Pick a point' : 'Click a vertex'}, or select a row of the table.`;
    refill('choice', outcome, decision ? this.entries(decision.x) : element('p', {className: 'quiet'}, hint));
    byId('export-csv').disabled = !decision || this.scene.isBusy;
    byId('export-json').disabled = !decision || this.scene.isBusy;
    refill('verdict', ...this.verdict());
  }

  keptTable() {
    const {front, store} = this.scene;
    const {kept} = store.now;
    /** @param {number} k @param {number} i */
    const entry = (k, i) => {
      /** @type {HTMLInputElement} */
      const input = element('input', {
        type: 'number', id: `kept-${k}-${i}`, step: 'any', value: inFull(kept[k][i]),
        ariaLabel: `${front.objectives[i]} of outcome ${k + 1}`,
        onchange: () => Number.isFinite(input.valueAsNumber) && store.set({
          kept: kept.map((y, own) => y.map((value, j) => (own === k && j === i ? input.valueAsNumber : value))),
          selected: null,
        }),
      });
      return input;
    };
    const rows = kept.map((y, k) => tableRow(element('button', {
      id: `delete-${k}`, ariaLabel: `Delete outcome ${k + 1}`, title: 'Delete',
      onclick: () => store.set({kept: kept.filter((_, other) => other !== k)}),
    }, `${k + 1}\u00a0×`), y.map((_, i) => entry(k, i))));
    return element('div', {className: 'scroll'}, table(['', ...front.objectives.map((name) => shortened(name, 16))], rows));
  }

  /**
   * Of a long decision only the entries that are not zero.
   * @param {Point} x
   */
  entries(x) {
    const {variables} = this.scene.front;
    const shown = [...x.keys()].filter((j) => x.length <= MOST_COLUMNS || x[j] !== 0).slice(0, MOST_ENTRIES);
    const note = x.length === 0 ? 'This result has no decisions.' :
      shown.length < x.length ? `${shown.length} of ${x.length} variables; zeros are left out, and an export has all.` : '';
    return element('div', {}, element('div', {className: 'scroll', tabIndex: 0},
      table([], shown.map((j) => tableRow(variables[j] || `x${j + 1}`, [inFull(x[j])])))), element('p', {className: 'quiet'}, note));
  }

  verdict() {
    const {verdict} = this.scene;
    if (!verdict) {
      return [];
    }
    const praise = verdict.gap > 0 ? `Nothing beats it by more than ${percent(verdict.gap)} of the front's extent.` :
      'Nothing beats it: it is a minimizer.';
    const text = verdict.isMinimizer ? praise :
      verdict.better ? 'This decision beats it, since it reaches all that yours does, and more:' :
        'It can be beaten, as can every decision of this problem.';
    return [element('p', {}, text), verdict.better ? this.entries(verdict.better.x) : ''];
  }
}
