// A decision of one's own, and the verdict on it.

class OwnForm {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    /** What was wrong with the form when it was last sent. */
    this.mistake = {text: '', in: scene.typed};
    this.drawn = '';
    byId('own-part').hidden = !scene.keeps;
    byId('own-part').toggleAttribute('open', scene.store.now.own !== null);
    byId('own').onsubmit = (event) => {
      event.preventDefault();
      this.send();
    };
    onClicks({'copy-choice': () => this.edit(this.chosenTexts())});
  }

  chosenTexts() {
    const {front, decision} = this.scene;
    return decision ? front.shownDecision(decision.x).map(String) : front.variables.map(() => '0');
  }

  /** Until it is edited, the form holds the decision that is shown. */
  get texts() {
    return this.scene.typed || this.scene.store.now.own?.texts || this.chosenTexts();
  }

  /** @param {string[]} texts */
  edit(texts) {
    const {scene} = this;
    scene.typed = JSON.stringify(texts) === JSON.stringify(scene.store.now.own?.texts) ? null : texts;
    scene.update();
  }

  send() {
    const {scene, texts} = this;
    const {front, store} = scene;
    const x = texts.map(typedNumber);
    const wrong = x.findIndex(Number.isNaN);
    if (wrong >= 0) {
      this.edit(texts);
      this.mistake = {text: refusalOf(front.variables[wrong], texts[wrong]), in: scene.typed};
      byId(`own-${wrong}`).focus();
      return;
    }
    // A decision that is typed as it was shown stands for that decision, with all its digits.
    const meant = [scene.decision, ...front.rows, ...scene.chooser.found]
      .find((known) => known && front.shownDecision(known.x).every((entry, j) => entry === x[j]));
    scene.typed = null;
    store.set({own: {texts, x: meant ? meant.x : x}, selected: typeof store.now.selected === 'string' ? null : store.now.selected});
    if (scene.verdict.failure) {
      scene.solver.retry();
    }
  }

  draw() {
    const {front, keeps, decision} = this.scene;
    if (!keeps) {
      return;
    }
    const {texts} = this;
    if (this.drawn !== JSON.stringify(texts)) {
      this.drawn = JSON.stringify(texts);
      show('own-entries', table([], texts.map((value, j) => {
        /** @param {Event} event */
        const note = (event) => this.edit(this.texts.map((text, other) => (other === j ? inputOf(event).value : text)));
        const name = front.variables[j];
        return tableRow(name,
          [element('input', {type: 'text', id: `own-${j}`, ariaLabel: name, autocomplete: 'off', value, oninput: note, onchange: note})]);
      })));
    }
    byId('copy-choice').disabled = !decision;
    const before = byId('verdict').textContent;
    show('verdict', ...this.verdict());
    if (byId('verdict').textContent !== before && byId('own').contains(document.activeElement)) {
      byId('verdict').firstElementChild?.scrollIntoView({block: 'nearest'});
    }
  }

  verdict() {
    const {front, store, typed, verdict: {answer, failure}} = this.scene;
    const alarm = typed ? this.mistake.in === typed && this.mistake.text : !answer && failure && this.explained(failure.message);
    if (!answer) {
      return [alarm ? element('p', {className: 'alarm'}, alarm) : element('p', {}, !typed && store.now.own ? 'Asking the solver…' : '')];
    }
    const {own, better, isMinimizer, gain} = answer;
    const text = isMinimizer ? (own.gap ? claimOf(own.gap) : 'Nothing beats it: it is a minimizer.') :
      !better ? 'It can be beaten, as can every decision of this problem.' :
        `This decision beats it. It reaches all that yours does, and goes further by up to ${percent(gain)} of the front's extent:`;
    const which = better ? 'better' : 'own';
    return [element('p', {}, text), better ? entriesOf(front, better.x) : '',
      element('button', {id: 'adopt', disabled: store.now.selected === which, onclick: () => this.scene.select(which)},
        better ? 'Choose this one' : 'Choose yours')];
  }

  /**
   * The solver speaks of columns, rows and the domain of F.
   * @param {string} message
   */
  explained(message) {
    const {front, store} = this.scene;
    const [, cause] = /^x is outside the domain of F: (.*)/s.exec(message) || [];
    if (!cause || !store.now.own) {
      return message;
    }
    const misses = store.now.own.x.flatMap((entry, j) => front.limits[j].flatMap((limit, side) => {
      const miss = limit === null ? 0 : (side === 0 ? limit - entry : entry - limit);
      return miss > 0 ? [{miss, text: `${front.variables[j]} must be at ${side === 0 ? 'least' : 'most'} ${limit}`}] : [];
    }));
    const reason = /^(the|a) bound on/.test(cause) && misses.length > 0 ? least(misses, ({miss}) => -miss).text :
      cause.replace(/^row /, 'constraint ').replace(/^column /, 'variable ').replace(' (counting from 1)', '');
    return `This decision is not feasible: ${reason}.`;
  }
}
