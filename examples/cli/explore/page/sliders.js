// A bound for each objective, on top of the range that remains.

class Sliders {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.isSliding = false;
    byId('take-bounds').hidden = !scene.isLive;
    show('take-bounds', scene.keeps ? 'Keep these bounds within reach' : 'Pick a point within these bounds');
    onClicks({'take-bounds': () => scene.keep({find: (reach) => this.outcomeIn(reach)})});
  }

  draw() {
    const {front, reach, ranges, isBusy} = this.scene;
    // An objective that has a sense needs only the bound that says how bad it may be.
    show('sliders', ...front.senses.flatMap((sense, i) =>
      (sense === 0 ? [0, 1] : [sense > 0 ? 1 : 0]).map((side) => this.slider(i, side))));
    byId('take-bounds').disabled = reach === null || (!ranges && !isBusy);
  }

  /** @param {number} i @param {number} side 1 for the upper bound */
  slider(i, side) {
    const {front, store, fields, box, ranges} = this.scene;
    const name = `${front.objectives[i]} at ${side === 1 ? 'most' : 'least'}`;
    const bound = store.now.bounds[i][side];
    /** @param {number | null} value */
    const setBound = (value, continues = false) => {
      const bounds = store.now.bounds.map((both) => [...both]);
      bounds[i][side] = value;
      store.set({bounds}, continues);
    };
    const {input, refusal} = fields.field(`bound-${i}-${side}`, name, bound, setBound, () => setBound(null));
    const slider = element('input', {
      type: 'range', id: `slider-${i}-${side}`, min: '0', max: '1000', ariaLabel: name, ariaValueText: String(bound ?? 'no bound'),
      value: String(Math.round(1000 * clamp([box.low, box.high][side][i], 0, 1))),
      oninput: (event) => {
        const share = inputOf(event).valueAsNumber / 1000;
        setBound(share === side ? null : front.limit(i, share, 2 * side - 1), this.isSliding);
        this.isSliding = true;
      },
      onchange: () => {
        this.isSliding = false;
      },
    });
    const [low, high] = (ranges ? ranges[i] : [0, 0]).map((z) => clamp(z, 0, 1));
    const left = element('div', {className: 'left', hidden: !ranges, style: `left: ${100 * low}%; width: ${100 * (high - low)}%`});
    return element('div', {className: 'slider'}, element('label', {htmlFor: input.id}, name), input,
      element('div', {className: 'track'}, left, slider), element('div', {className: 'quiet'}, this.remains(i)),
      element('div', {className: 'alarm', role: 'alert'}, refusal));
  }

  /**
   * The ends are rounded inward, so that each can be typed as a bound.
   * @param {number} i
   */
  remains(i) {
    const {front, reach, ranges} = this.scene;
    if (!reach || !ranges) {
      return reach === undefined ? 'What remains is not known' : reach?.isPartial ? 'Nothing is known to remain' : 'Nothing remains';
    }
    const inward = ranges[i].map((z, side) => (Number.isFinite(z) ? front.limit(i, z, 1 - 2 * side) : NaN));
    const inFull = ranges[i].map((z) => front.shown(i, front.origin[i] + z * front.units[i]));
    const [from, to] = inOneNotation(inward[0] > inward[1] ? inFull : inward);
    return `${reach.isPartial ? 'Known to remain' : 'Remains'}: ` +
      (from && to ? (from === to ? from : `${from} to ${to}`) : from ? `${from} or more` : to ? `${to} or less` : 'any value');
  }

  /**
   * For a set problem, the outcome that just keeps the bounds. Otherwise a good one within them.
   * @param {Region} reach
   */
  outcomeIn(reach) {
    const {front, box} = this.scene;
    const best = (!front.isSet && front.senses[0] === 0 && onBoundary(reach, box)) || minimize(reach, box, front.senses);
    return best && this.scene.eased(best.z);
  }
}
