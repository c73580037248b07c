// The mouse, the finger and the keyboard on the picture. The keyboard moves a cursor, which stands for the mouse.

class Pointer {
  /** @param {() => View} view @param {() => void} redraw */
  constructor(view, redraw) {
    this.view = view;
    this.redraw = redraw;
    /**
     * Of the keyboard.
     * @type {Point | null}
     */
    this.cursor = null;
    /** @type {{last: Point, move: (to: Point, from: Point) => void, hasMoved: boolean} | null} */
    this.drag = null;
    const picture = byId('picture');
    /** @param {MouseEvent} event */
    const placeOf = (event) => {
      const {left, top} = picture.getBoundingClientRect();
      return [event.clientX - left, event.clientY - top];
    };
    picture.onpointerdown = (event) => {
      if (event.button === 0) {
        picture.setPointerCapture(event.pointerId);
        this.cursor = null;
        this.press(placeOf(event));
      }
    };
    picture.onpointermove = (event) => this.moveTo(placeOf(event));
    picture.onpointerleave = () => show('readout', '');
    picture.onpointercancel = () => {
      this.drag = null;
    };
    picture.onpointerup = (event) => {
      if (this.drag && !this.drag.hasMoved) {
        view().click(placeOf(event), event.shiftKey);
      }
      this.drag = null;
    };
    picture.ondblclick = (event) => this.remove(placeOf(event));
    picture.addEventListener('wheel', (event) => {
      if (view().zoom) {
        event.preventDefault();
        this.zoom(event.deltaY < 0 ? 1.25 : 0.8, placeOf(event));
      }
    }, {passive: false});
    picture.onkeydown = (event) => {
      if (!event.ctrlKey && !event.metaKey && this.type(event.key, event.shiftKey)) {
        event.preventDefault();
        redraw();
      }
    };
    picture.onblur = () => {
      this.drag = null;
    };
  }

  /** @param {Point} place */
  press(place) {
    this.drag = {last: place, move: this.view().grab(place), hasMoved: false};
  }

  /** @param {Point} place */
  moveTo(place) {
    const {drag} = this;
    if (!drag) {
      show('readout', this.view().describe(place));
    } else if (drag.hasMoved || distance(place, drag.last) > 4) {
      drag.move(place, drag.last);
      Object.assign(drag, {last: place, hasMoved: true});
    }
  }

  /** @param {number} factor @param {Point} [place] */
  zoom(factor, place) {
    const view = this.view();
    return view.zoom && view.zoom(factor, place);
  }

  /** @param {Point} place */
  remove(place) {
    const view = this.view();
    return view.remove && view.remove(place);
  }

  /**
   * Returns whether the key means something.
   * @param {string} key @param {boolean} isShifted
   */
  type(key, isShifted) {
    const {width, height} = byId('picture').getBoundingClientRect();
    const place = this.cursor || [width / 2, height / 2];
    const step = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}[key];
    if (step) {
      if (!isShifted) {
        this.drag = null;
      } else if (!this.drag) {
        this.press(place);
      }
      this.cursor = plus(place, 10, step).map((pixel, k) => clamp(pixel, 0, [width, height][k]));
      this.moveTo(this.cursor);
      return true;
    }
    const action = {
      'Enter': () => this.view().click(place, isShifted),
      'Delete': () => this.remove(place),
      '+': () => this.zoom(1.25, place),
      '-': () => this.zoom(0.8, place),
    }[key];
    if (action) {
      [this.cursor, this.drag] = [place, null];
      action();
    }
    return action !== undefined;
  }

  /** @param {boolean} deletes */
  help(deletes) {
    return `Keys: arrows move a cursor, Enter clicks${this.view().zoom ? ', Shift with arrows drags, + and − zoom' : ''}` +
      `${deletes && this.view().remove ? ', Delete deletes' : ''}.`;
  }

  /** @param {Sketch} sketch */
  draw(sketch) {
    if (this.cursor) {
      const [x, y] = this.cursor;
      sketch.lines('bound', [[[x - 14, y], [x + 14, y]], [[x, y - 14], [x, y + 14]]]);
    }
  }
}
