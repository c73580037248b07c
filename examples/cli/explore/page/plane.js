// Two objectives, with the others held to their bounds.

/** @implements {View} */
class PlaneView {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    /** In pixels. */
    this.frame = {left: 88, right: 0, top: 32, bottom: 0};
  }

  get look() {
    return this.scene.store.look;
  }

  /**
   * What the frame shows.
   * @returns {Box}
   */
  get window() {
    const half = 0.65 / this.look.zoom;
    return {low: this.look.centre.map((z) => z - half), high: this.look.centre.map((z) => z + half)};
  }

  /** @param {Point} z */
  pair(z) {
    return this.look.pair.map((i) => z[i]);
  }

  /** @param {Point} pair */
  toPixels([a, b]) {
    const {left, right, top, bottom} = this.frame;
    const {centre, zoom} = this.look;
    return [(left + right) / 2 + (a - centre[0]) * zoom / 1.3 * (right - left),
      (top + bottom) / 2 - (b - centre[1]) * zoom / 1.3 * (bottom - top)];
  }

  /** @param {Point} place */
  fromPixels(place) {
    const [origin, one] = [this.toPixels([0, 0]), this.toPixels([1, 1])];
    return place.map((pixel, k) => (pixel - origin[k]) / (one[k] - origin[k]));
  }

  /** @param {Region} region */
  polygon(region) {
    const {box} = this.scene;
    const [i, j] = this.look.pair;
    const others = [box.low, box.high].map((bounds) => bounds.filter((_, k) => k !== i && k !== j));
    return cached(region, 'pairs', [others, i, j], () => pairsOf(region, box, i, j));
  }

  /** @param {Region} region */
  allowed(region) {
    return clipToBox(this.polygon(region), this.pair(this.scene.box.low), this.pair(this.scene.box.high));
  }

  /** @param {Sketch} sketch */
  draw(sketch) {
    const {scene} = this;
    const {low, high} = this.window;
    /** @param {Point} pair */
    const isShown = (pair) => pair.every((z, k) => low[k] <= z && z <= high[k]);
    /** @param {string} style @param {string} label @param {Point[]} polygon */
    const fill = (style, label, polygon) => {
      sketch.polygons(style, [clipToBox(polygon, low, high).map((pair) => this.toPixels(pair))]);
      sketch.explain(style, label);
    };
    this.drawAxes(sketch);
    if (scene.front.hasIntegers) {
      this.drawPieces(sketch);
    } else {
      const {objectives, image} = scene.front;
      fill('image', `${image.isPartial ? 'Known' : 'All'} outcomes${objectives.length > 2 ? ', the others within bounds' : ''}`,
        this.polygon(image));
      if (scene.reach) {
        fill('reach', reachLabel(scene), this.allowed(scene.reach));
      }
    }
    layersOf(scene).forEach(({region, style, label}) => fill(style, label, this.polygon(region)));
    sketch.dots('vertex', (scene.front.hasIntegers ? [] : scene.front.image.points).filter((z) => scene.isInBounds(z))
      .map((z) => this.pair(z)).filter(isShown).map((pair) => this.toPixels(pair)));
    marksOf(scene).filter(({z}) => isShown(this.pair(z)))
      .forEach(({z, style, label}) => sketch.mark(this.toPixels(this.pair(z)), style, label));
  }

  /** @param {Sketch} sketch */
  drawPieces(sketch) {
    const {scene} = this;
    const {senses} = scene.front;
    const {low, high} = this.window;
    if (this.keepsBeaten) {
      const worse = this.look.pair.map((i, k) => [0, 1].map((own) => (own === k ? senses[i] : 0)));
      sketch.polygons('beaten', (scene.reach?.pieces || []).map(({points, rays}) =>
        clipToBox(polygonOf(points.map((z) => this.pair(z)), [...rays.map((ray) => this.pair(ray)), ...worse], 0, 1), low, high)
          .map((pair) => this.toPixels(pair))));
      sketch.explain('beaten', 'Reached or beaten');
    }
    /** @param {Point} pair @param {number} others */
    const corner = (pair, others) => senses.map((_, i) => pair[this.look.pair.indexOf(i)] ?? others);
    drawFront(scene, sketch, {low: corner(low, -Infinity), high: corner(high, Infinity)}, (z) => this.toPixels(this.pair(z)));
  }

  /** Whether a point that an outcome beats can be kept as it is, to leave room for others. */
  get keepsBeaten() {
    const {keeps, front} = this.scene;
    return keeps && front.senses.length === 2 && front.senses[0] !== 0;
  }

  /**
   * It also sets the frame.
   * @param {Sketch} sketch
   */
  drawAxes(sketch) {
    const {front} = this.scene;
    const {low, high} = this.window;
    const all = this.look.pair.map((i, k) =>
      labelledTicks(front.origin[i] + low[k] * front.units[i], front.origin[i] + high[k] * front.units[i], 6));
    const margin = Math.max(sketch.width < 500 ? 56 : 88, 30 + widthOf(all[1].map(({text}) => text)));
    this.frame = {left: margin, right: sketch.width - 14, top: sketch.top + 8, bottom: sketch.height - 46};
    const {left, right, top, bottom} = this.frame;
    this.look.pair.forEach((i, k) => {
      for (const {value, text} of all[k]) {
        const [x, y] = this.toPixels([0, 1].map(() => (value - front.origin[i]) / front.units[i]));
        sketch.lines('grid', [k === 0 ? [[x, top], [x, bottom]] : [[left, y], [right, y]]]);
        sketch.tick(k === 0 ? [x, bottom + 17] : [left - 7, y + 4], text, k === 0 ? 'middle' : 'end');
      }
    });
    const [across, up] = [right - left, bottom - top]
      .map((room, k) => fitting((letters) => front.labels(letters), room)[this.look.pair[k]]);
    sketch.polygons('axis', [[[left, top], [right, top], [right, bottom], [left, bottom]]]);
    sketch.text([(left + right) / 2, bottom + 38], across, 'middle', {class: 'name'});
    sketch.turned([10, (top + bottom) / 2], up, -90, 'middle', {class: 'name'});
  }

  help() {
    const click = this.scene.keeps ?
      'Click an outcome to keep it within reach; a click outside what is within reach goes to the nearest point. ' +
      'Drag an outcome to move it, and double-click to delete it. Shift-click shows the minimizer of the nearest vertex.' :
      this.scene.isLive ? 'Click to pick a point of the front. Shift-click picks the nearest vertex.' :
        'Click a vertex to see its decision.';
    return `${click} Drag the background to pan, and scroll to zoom.`;
  }

  /** @param {Point} place @param {number} [most] pixels away */
  nearest(place, most) {
    return nearestVertex(this.scene, (z) => distance(this.toPixels(this.pair(z)), place), most);
  }

  /** @param {Point} place */
  describe(place) {
    const {front} = this.scene;
    const pair = this.fromPixels(place);
    return describeVertex(this.scene, this.nearest(place, 8)) ||
      this.look.pair.map((i, k) => `${front.objectives[i]} ${front.limit(i, pair[k], 1)}`).join(', ');
  }

  /**
   * The outcome of the region that is nearest to a place.
   * @param {Point} place @param {Region} region
   */
  snap(place, region) {
    const {front, box} = this.scene;
    if (region.pieces) {
      return this.snapToPieces(place, region.pieces);
    }
    const outline = this.allowed(region).map((pair) => this.toPixels(pair));
    if (outline.length === 0) {
      this.scene.say('Nothing within the bounds is in this picture.');
      return null;
    }
    const pair = this.fromPixels(nearestInPolygon(outline, place));
    /** @param {Point} z @param {number} shift */
    const withPair = (z, shift) =>
      z.map((entry, i) => (this.look.pair.includes(i) ? pair[this.look.pair.indexOf(i)] + shift : entry));
    const best = front.senses.length === 2 ? withPair(box.low, 0) :
      minimize(region, {low: withPair(box.low, -1e-8), high: withPair(box.high, 1e-8)}, front.senses)?.z;
    return best ? this.scene.eased(best).map((entry, i) => (this.look.pair.includes(i) ? best[i] : entry)) : null;
  }

  /**
   * With more than two objectives, the nearest vertex.
   * @param {Point} place @param {Piece[]} pieces
   */
  snapToPieces(place, pieces) {
    const {front, box} = this.scene;
    const here = this.pair(this.fromPixels(place)); // with two objectives, swapping back is swapping again
    if (this.keepsBeaten && isInBox(here, box) && cheapestOfPieces(pieces, noWorseThan(here, front.senses), front.senses)) {
      return here;
    }
    /** @param {Point} z */
    const toPixels = (z) => this.toPixels(this.pair(z));
    /** @param {Point} z */
    const pixels = (z) => distance(toPixels(z), place);
    const vertex = least(pieces.flatMap(({points}) => points.filter((z) => isInBox(z, box))), pixels);
    if (front.senses.length > 2 || (vertex && pixels(vertex) < 8)) {
      return vertex ? this.scene.eased(vertex).map((entry, i) => (this.look.pair.includes(i) ? vertex[i] : entry)) : null;
    }
    const feet = pieces.flatMap((piece) => shapesOf({...piece, rays: []}, box, toPixels))
      .map((segment) => this.pair(this.fromPixels(nearestOnOutline(segment, place))));
    return least(feet, pixels) || null;
  }

  /**
   * The kept outcome at a place, or -1.
   * @param {Point} place
   */
  keptAt(place) {
    const {front, store} = this.scene;
    return store.now.kept.findIndex((y) => front.isSet && distance(this.toPixels(this.pair(front.fromUser(y))), place) < 11);
  }

  /**
   * A wish may wait, so it holds its place in the objectives, and lapses if other objectives are shown by then.
   * @param {Point} place @param {(place: Point, reach: Region) => Point | null} find
   * @returns {Wish['find']}
   */
  wishAt(place, find) {
    const [pair, point] = [this.look.pair, this.fromPixels(place)];
    return (reach) => (pair === this.look.pair ? find(this.toPixels(point), reach) : null);
  }

  /**
   * A click on a vertex means that vertex, in all objectives.
   * @param {Point} place @param {boolean} selects
   */
  click(place, selects) {
    const {scene} = this;
    const vertex = this.nearest(place, 8);
    if (selects || !scene.isLive || (vertex !== undefined && !scene.keeps)) {
      scene.selectVertex(this.nearest(place));
    } else if (this.keptAt(place) < 0) {
      scene.keep({find: this.wishAt(place, (here, reach) =>
        (this.keptAt(here) < 0 ? reachedVertex(scene.front, vertex, reach) || this.snap(here, reach) : null))});
    }
  }

  /** @param {Point} place */
  remove(place) {
    const {store} = this.scene;
    const k = this.keptAt(place);
    if (k >= 0) {
      store.set({kept: store.now.kept.filter((_, other) => other !== k)});
    }
  }

  /** @param {Point} place @returns {(to: Point, from: Point) => void} */
  grab(place) {
    const {scene} = this;
    const k = this.keptAt(place);
    if (k < 0) {
      return (to, from) =>
        scene.store.setLook({centre: plus(this.look.centre, 1, plus(this.fromPixels(from), -1, this.fromPixels(to)))});
    }
    // It can go wherever the other outcomes leave within reach.
    const drag = {hasMoved: false};
    return (to) => scene.keep({find: this.wishAt(to, (here, reach) => this.snap(here, reach)), replaced: k, drag});
  }

  /** @param {number} factor @param {Point} [place] that stays where it is */
  zoom(factor, place) {
    const fixed = place ? this.fromPixels(place) : this.look.centre;
    const zoom = clamp(this.look.zoom * factor, 0.05, 1e7);
    this.scene.store.setLook({zoom, centre: plus(fixed, this.look.zoom / zoom, plus(this.look.centre, -1, fixed))});
  }
}
