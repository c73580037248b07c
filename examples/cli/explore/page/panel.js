// The kept outcomes, and the chosen decision.

const MOST_ENTRIES = 500;

/**
 * Of a long decision only the entries that are not zero.
 * @param {Front} front @param {Point} x
 */
function entriesOf(front, x) {
  const entries = front.shownDecision(x);
  const shown = [...x.keys()].filter((j) => x.length <= MOST_COLUMNS || entries[j] !== 0).slice(0, MOST_ENTRIES);
  const texts = inOneNotation(shown.map((j) => entries[j]));
  const note = shown.length < x.length ? `${shown.length} of ${x.length} variables; zeros are left out, and an export has all.` : '';
  return element('div', {}, element('div', {className: 'scroll', tabIndex: 0},
    table([], shown.map((j, k) => tableRow(front.variable(j), [texts[k]])))), element('p', {className: 'quiet'}, note));
}

/** @param {number | null} gap */
function claimOf(gap) {
  return gap === null ? 'It is not proven to be a minimizer.' : `Nothing beats it by more than ${percent(gap)} of the front's extent.`;
}

class Panel {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    byId('kept-part').hidden = !scene.keeps;
    onClicks({'export-csv': () => exportChoice(scene, 'csv'), 'export-json': () => exportChoice(scene, 'json')});
  }

  draw() {
    const {front, store, decision, isBusy} = this.scene;
    show('kept', ...(store.now.kept.length > 0 && front.isSet ? this.keptTable() :
      [element('p', {className: 'quiet'}, 'None yet. A decision opens a whole set of outcomes: mark those that it must still allow.')]));
    show('choice-title', decision ? decision.title : 'Decision');
    // What is below should not jump while an answer is awaited.
    byId('choice').style.minHeight = isBusy ? `${byId('choice').offsetHeight}px` : '';
    show('choice', ...(decision ? this.details(decision) : [element('p', {className: 'quiet'}, this.hint())]));
    for (const id of ['export-csv', 'export-json']) {
      byId(id).disabled = !decision || (isBusy && decision.x.length === 0);
    }
  }

  hint() {
    const {keeps, isLive, isBusy, trouble, canRetry} = this.scene;
    return trouble || (isBusy ? 'Waiting for the solver.' : canRetry ? 'The question was cancelled.' :
      `${keeps ? 'Keep an outcome' : isLive ? 'Pick a point' : 'Click a vertex'}, or select a row of the table.`);
  }

  /** @param {Decision} decision */
  details({x, outcomes, gap}) {
    const {front, isBusy, store} = this.scene;
    const isBeaten = store.now.selected === 'own' && gap === null;
    const claim = gap === undefined ? front.describe(outcomes[0]) : gap === 0 ? '' : isBeaten ? 'It can be beaten.' : claimOf(gap);
    return [element('p', {}, claim), x.length > 0 ? entriesOf(front, x) : isBusy ? '' : 'This result has no decisions.'];
  }

  keptTable() {
    const {front, store, fields} = this.scene;
    const rows = store.now.kept.map((y, k) => y.map((entry, i) =>
      fields.field(`kept-${k}-${i}`, `${front.objectives[i]} of outcome ${k + 1}`, entry, (value) => store.set({
        kept: store.now.kept.map((old, own) => old.map((other, j) => (own === k && j === i ? value : other))),
        selected: null,
      }))));
    const lines = rows.map((row, k) => tableRow(element('button', {
      id: `delete-${k}`, ariaLabel: `Delete outcome ${k + 1}`, title: 'Delete',
      onclick: () => store.set({kept: store.now.kept.filter((_, other) => other !== k)}),
    }, `${k + 1}\u00a0×`), row.map(({input}) => input)));
    const titles = shortened(front.objectives, 16).map((name, i) => element('span', {title: front.objectives[i]}, name));
    return [element('div', {className: 'scroll'}, table(['', ...titles], lines)),
      element('p', {className: 'alarm', role: 'alert'}, rows.flat().map(({refusal}) => refusal).join(' ').trim())];
  }
}
