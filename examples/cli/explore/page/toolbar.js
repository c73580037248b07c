// The buttons for the view, the history and the solver.

class Toolbar {
  /** @param {Scene} scene @param {Pointer} pointer */
  constructor(scene, pointer) {
    this.scene = scene;
    const {store, front, solver} = scene;
    const count = front.objectives.length;
    const fitted = {centre: [0.5, 0.5], zoom: 1, turn: [0, 0]};
    this.views = [...byId('views').querySelectorAll('button')];
    byId('views').hidden = count < 3;
    for (const button of this.views) {
      button.hidden = button.dataset.view === 'space' && count !== 3;
      button.onclick = () => store.setLook({view: button.dataset.view, ...fitted});
    }
    ['across', 'up'].forEach((id, k) => {
      show(id, ...shortened(front.objectives, 20).map((name, i) => element('option', {value: String(i)}, name)));
      byId(id).onchange = () => {
        const {pair} = store.look;
        const i = Number(byId(id).value);
        store.setLook({pair: pair.map((old, own) => (own === k ? i : old === i ? pair[k] : old)), ...fitted});
      };
    });
    onClicks({
      'zoom-in': () => pointer.zoom(1.5),
      'zoom-out': () => pointer.zoom(1 / 1.5),
      'fit': () => store.setLook(fitted),
      'undo': () => store.travel('past'),
      'redo': () => store.travel('future'),
      'clear': () => store.startOver(),
      'cancel': () => solver.cancel(),
      'retry': () => solver.retry(),
      'export-svg': exportPicture,
    });
    document.onkeydown = (event) => {
      const isTyping = event.target instanceof HTMLInputElement && event.target.type === 'text';
      if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'z' && !isTyping) {
        event.preventDefault();
        store.travel(event.shiftKey ? 'future' : 'past');
      }
    };
  }

  draw() {
    const {store, front, solver, wishes, isBusy, canRetry, trouble} = this.scene;
    const {view, pair} = store.look;
    for (const button of this.views) {
      button.ariaPressed = String(button.dataset.view === view);
    }
    byId('axes').hidden = view !== 'plane' || front.objectives.length < 3;
    byId('zoom').hidden = view === 'parallel';
    ['across', 'up'].filter((id, k) => byId(id).value !== String(pair[k])).forEach((id) => {
      byId(id).value = String(pair[Number(id === 'up')]);
    });
    byId('undo').disabled = store.state.past.length === 0;
    byId('redo').disabled = store.state.future.length === 0;
    show('busy', solver.describe(), wishes.length > 0 ? ` (${counted(wishes.length, 'click waits', 'clicks wait')})` : '');
    byId('cancel').hidden = !isBusy;
    byId('retry').hidden = isBusy || !canRetry;
    show('retry', trouble ? 'Try again' : 'Go on solving');
  }
}
