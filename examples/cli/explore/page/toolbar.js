// The buttons for the view, the history and the exports.

class Toolbar {
  /** @param {Scene} scene @param {Pointer} pointer */
  constructor(scene, pointer) {
    this.scene = scene;
    const {store, front} = scene;
    const count = front.objectives.length;
    const fitted = {centre: [0.5, 0.5], zoom: 1, turn: [0, 0]};
    this.views = [...byId('views').querySelectorAll('button')];
    byId('views').hidden = count < 3;
    for (const button of this.views) {
      button.hidden = button.dataset.view === 'space' && count !== 3;
      button.onclick = () => store.setLook({view: button.dataset.view, ...fitted});
    }
    ['across', 'up'].forEach((id, k) => {
      refill(id, ...front.objectives.map((name, i) => element('option', {value: String(i)}, name)));
      byId(id).onchange = () => {
        const {pair} = store.look;
        const i = Number(byId(id).value);
        store.setLook({pair: pair.map((old, own) => (own === k ? i : old === i ? pair[k] : old)), ...fitted});
      };
    });
    Object.entries({
      'zoom-in': () => pointer.zoom(1.5),
      'zoom-out': () => pointer.zoom(1 / 1.5),
      'fit': () => store.setLook(fitted),
      'undo': () => store.travel('past'),
      'redo': () => store.travel('future'),
      'clear': () => store.set(store.blank),
      'export-csv': () => exportChoice(scene, 'csv'),
      'export-json': () => exportChoice(scene, 'json'),
      'export-svg': exportPicture,
    }).forEach(([id, action]) => {
      byId(id).onclick = action;
    });
    document.onkeydown = (event) => {
      const isTyping = event.target instanceof HTMLInputElement && event.target.type === 'number';
      if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'z' && !isTyping) {
        event.preventDefault();
        store.travel(event.shiftKey ? 'future' : 'past');
      }
    };
  }

  draw() {
    const {store, front, isBusy} = this.scene;
    const {view, pair} = store.look;
    for (const button of this.views) {
      button.ariaPressed = String(button.dataset.view === view);
    }
    byId('axes').hidden = view !== 'plane' || front.objectives.length < 3;
    byId('zoom').hidden = view === 'parallel';
    [byId('across').value, byId('up').value] = pair.map(String);
    byId('undo').disabled = store.state.past.length === 0;
    byId('redo').disabled = store.state.future.length === 0;
    byId('busy').textContent = isBusy ? 'Asking the solver…' : '';
  }
}
