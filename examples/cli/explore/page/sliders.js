// A bound for each objective, on top of the range that remains.

class Sliders {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    // An objective that has a sense needs only the bound that says how bad it may be.
    this.all = scene.front.senses.flatMap((sense, i) =>
      (sense === 0 ? [0, 1] : [sense > 0 ? 1 : 0]).map((side) => this.build(i, side)));
    const take = byId('take-bounds');
    take.hidden = !scene.isLive;
    take.textContent = scene.keeps ? 'Keep these bounds within reach' : 'Pick a point within these bounds';
    take.onclick = () => this.takeBounds();
  }

  /** @param {number} i @param {number} side 1 for the upper bound */
  build(i, side) {
    const {front, store} = this.scene;
    const name = `${front.objectives[i]} at ${side === 1 ? 'most' : 'least'}`;
    const slider = element('input', {type: 'range', id: `slider-${i}-${side}`, min: '0', max: '1000', ariaLabel: name});
    const typed = element('input', {type: 'number', id: `bound-${i}-${side}`, step: 'any', placeholder: 'no bound'});
    const [left, note] = [element('div', {className: 'left'}), element('div', {className: 'quiet'})];
    let isSliding = false;
    /** @param {number | null} bound */
    const setBound = (bound) => {
      const bounds = store.now.bounds.map((both) => [...both]);
      bounds[i][side] = bound;
      store.set({bounds}, isSliding);
    };
    slider.oninput = () => {
      const share = slider.valueAsNumber / 1000;
      setBound(share === side ? null : front.origin[i] + share * front.units[i]);
      isSliding = true;
    };
    slider.onchange = () => {
      isSliding = false;
    };
    typed.onchange = () => setBound(Number.isFinite(typed.valueAsNumber) ? typed.valueAsNumber : null);
    byId('sliders').append(element('div', {className: 'slider'}, element('label', {htmlFor: typed.id}, name), typed,
      element('div', {className: 'track'}, left, slider), note));
    return {i, side, slider, typed, left, note};
  }

  draw() {
    const {front, store, box, ranges} = this.scene;
    for (const {i, side, slider, typed, left, note} of this.all) {
      const bound = store.now.bounds[i][side];
      slider.valueAsNumber = 1000 * clamp([box.low, box.high][side][i], 0, 1);
      slider.ariaValueText = bound === null ? 'no bound' : front.spell(i, bound);
      if (document.activeElement !== typed) {
        typed.value = bound === null ? '' : front.spell(i, bound);
      }
      const range = ranges ? ranges[i] : [];
      const [low, high] = range.map((z) => clamp(z, 0, 1));
      left.hidden = !ranges;
      Object.assign(left.style, {left: `${100 * low}%`, width: `${100 * (high - low)}%`});
      const [from, to] = range.map((z) => (Math.abs(z) > FAR / 2 ? '' : front.spell(i, front.origin[i] + z * front.units[i])));
      note.textContent = !ranges ? 'Nothing remains' : from && to ? `Remains: ${from} to ${to}` :
        from ? `Remains: ${from} or more` : to ? `Remains: ${to} or less` : 'Remains: any value';
    }
    byId('take-bounds').disabled = !ranges;
  }

  /** For a set problem, the outcome that just keeps the bounds. Otherwise a good one within them. */
  takeBounds() {
    const {scene} = this;
    const best = minimize(scene.reach, scene.box, scene.front.senses);
    if (best) {
      scene.keep(scene.eased(best));
    }
  }
}
