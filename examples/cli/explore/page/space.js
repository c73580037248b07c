// Three objectives, in a box that can be turned. The sets are convex, so the faces that look at us never overlap.

/** @implements {View} */
class SpaceView {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.box = {low: [-0.05, -0.05, -0.05], high: [1.05, 1.05, 1.05]};
    this.middle = [0, 0];
    this.scale = 1;
    /** To the right, upward, and towards the viewer. */
    this.basis = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  }

  /** At first it looks from the corner at which all objectives are best. */
  aim() {
    const [a, b, c] = this.scene.front.senses.map((sense) => -sense || -1);
    const {turn} = this.scene.store.look;
    const around = Math.atan2(b, a) + 0.25 + turn[0];
    const above = 0.45 * c + turn[1];
    const [sine, cosine] = [Math.sin(around), Math.cos(around)];
    this.basis = [[-sine, cosine, 0], [-cosine * Math.sin(above), -sine * Math.sin(above), Math.cos(above)],
      [cosine * Math.cos(above), sine * Math.cos(above), Math.sin(above)]];
  }

  /** @param {Point} z */
  toPixels(z) {
    const centred = [z[0] - 0.5, z[1] - 0.5, z[2] - 0.5];
    return [this.middle[0] + this.scale * dot(centred, this.basis[0]), this.middle[1] - this.scale * dot(centred, this.basis[1])];
  }

  /**
   * Those that look at us, within the bounds.
   * @param {Region} region
   */
  faces(region) {
    const {scene} = this;
    const {low, high} = overlap(this.box, scene.box);
    /** @param {Point} z */
    const isInside = (z) => z.every((entry, i) => low[i] <= entry && entry <= high[i]);
    return cached(region, 'clipped', scene.box, () => cached(region, 'faces', 0, () => facesOf(region))
      .map(({normal, corners}) => ({normal, corners: corners.every(isInside) ? corners : clipToBox(corners, low, high)})));
  }

  /** @param {{corners: Point[]}[]} faces */
  outlines(faces) {
    return faces.map(({corners}) => corners.map((z) => this.toPixels(z)));
  }

  /** @param {Sketch} sketch */
  draw(sketch) {
    const {scene} = this;
    const {origin, units} = scene.front;
    const numbers = origin.map((low, i) => labelledTicks(low, low + units[i], 3));
    const margin = 34 + widthOf(numbers.flat().map(({text}) => text));
    const bottom = sketch.height - 0.7 * margin;
    this.middle = [sketch.width / 2, (sketch.top + bottom) / 2];
    this.scale = Math.min((sketch.width - 2 * margin) / 1.56, (bottom - sketch.top - 16) / 1.85) * scene.store.look.zoom;
    this.aim();
    this.drawAxes(sketch, numbers);
    if (scene.front.hasIntegers) {
      drawFront(scene, sketch, this.box, (z) => this.toPixels(z));
    } else {
      this.drawSurface(sketch);
    }
    const reach = !scene.reach || scene.reach === scene.front.image || scene.reach.pieces ? [] :
      [{region: scene.reach, style: 'reach-wire', label: reachLabel(scene)}];
    for (const {region, style, label} of [...reach, ...layersOf(scene)]) {
      sketch.polygons(style, this.outlines(this.faces(region).filter(({normal}) => dot(normal, this.basis[2]) < 0)));
      sketch.explain(style, label);
    }
    marksOf(scene).forEach(({z, style, label}) => sketch.mark(this.toPixels(z), style, label));
  }

  /** @param {Sketch} sketch */
  drawSurface(sketch) {
    const {scene} = this;
    const all = this.faces(scene.front.image);
    const seen = all.filter(({normal}) => dot(normal, this.basis[2]) < 0);
    const isFew = all.length < 3000;
    if (isFew) {
      sketch.polygons('grid', this.outlines(all.filter(({normal}) => dot(normal, this.basis[2]) >= 0)));
    }
    const light = plus(plus(this.basis[2], 0.7, this.basis[1]), -0.5, this.basis[0]);
    /** @type {(typeof seen)[]} */
    const shades = Array.from({length: 32}, () => []);
    seen.forEach((face) => shades[clamp(Math.round(18 + 13 * dot(face.normal, light)), 0, 31)].push(face));
    shades.forEach((faces, shade) => sketch.polygons('face', this.outlines(faces), {'fill-opacity': 0.06 + shade / 50}));
    sketch.explain('wire', 'The best outcomes');
    if (isFew) {
      sketch.polygons('wire', this.outlines(seen));
    }
    const {points, note} = sampleOf(scene.front.image.points.filter((z) => scene.isInBounds(z)), 2000);
    sketch.dots('vertex', points.map((z) => this.toPixels(z)));
    if (note) {
      sketch.explain('vertex', `Vertices${note}`);
    }
  }

  /**
   * Each objective is labelled along an edge on the box's outline.
   * @param {Sketch} sketch @param {{value: number, text: string}[][]} numbers
   */
  drawAxes(sketch, numbers) {
    const {front} = this.scene;
    const ends = [this.box.low[0], this.box.high[0]];
    for (const i of [0, 1, 2]) {
      const edges = ends.flatMap((a) => ends.map((b) => (/** @type {number} */ along) =>
        this.toPixels([0, 1, 2].map((k) => [along, a, b][(k - i + 3) % 3]))));
      sketch.lines('grid', edges.map((edge) => ends.map(edge)));
      const [dx, dy] = plus(edges[0](1), -1, edges[0](0));
      const side = (i === 2 ? Math.sign(dy) : Math.sign(dx)) / (Math.hypot(dx, dy) || 1);
      const outward = [-dy * side, dx * side];
      const edge = least(edges, (own) => -dot(own(0.5), outward));
      const anchor = outward[0] < -0.3 ? 'end' : outward[0] > 0.3 ? 'start' : 'middle';
      sketch.lines('axis', [ends.map(edge)]);
      for (const {value, text} of numbers[i]) {
        const place = edge((value - front.origin[i]) / front.units[i]);
        sketch.lines('axis', [[place, plus(place, 5, outward)]]);
        sketch.tick(plus(plus(place, 12, outward), 1, [0, 4]), text, anchor);
      }
      const depth = 25 + widthOf(numbers[i].map(({text}) => text)) * Math.abs(outward[0]) + 8 * Math.abs(outward[1]);
      const name = fitting((letters) => front.labels(letters), Math.max(1.1 * Math.hypot(dx, dy), 130))[i];
      const degrees = Math.abs(dx) < 1e-9 ? -90 : Math.atan(dy / dx) * 180 / Math.PI;
      sketch.turned(plus(edge(0.5), depth, outward), name, degrees, 'middle', {class: 'name'});
    }
  }

  help() {
    return `Drag to turn, and scroll to zoom. ${this.scene.keeps ?
      'Click near a vertex to keep it within reach; shift-click shows its minimizer.' :
      'Click near a vertex to see its decision.'}`;
  }

  /** @param {Point} place */
  describe(place) {
    return describeVertex(this.scene, nearestVertex(this.scene, (z) => distance(this.toPixels(z), place), 12));
  }

  /** @param {Point} place @param {boolean} selects */
  click(place, selects) {
    const {scene} = this;
    /** @param {Point} z */
    const pixels = (z) => distance(this.toPixels(z), place);
    if (selects || !scene.keeps) {
      scene.selectVertex(nearestVertex(scene, pixels));
      return;
    }
    const vertex = nearestVertex(scene, pixels, 12);
    scene.keep({find: (reach) => {
      const z = reachedVertex(scene.front, vertex, reach) || least(reach.points.filter((point) => scene.isInBounds(point)), pixels);
      scene.say(z ? '' : NO_VERTEX);
      return z;
    }});
  }

  /** @returns {(to: Point, from: Point) => void} */
  grab() {
    const {store} = this.scene;
    return (to, from) => store.setLook({turn: plus(store.look.turn, 0.008, [from[0] - to[0], to[1] - from[1]])});
  }

  /** @param {number} factor */
  zoom(factor) {
    const {store} = this.scene;
    store.setLook({zoom: clamp(store.look.zoom * factor, 0.3, 20)});
  }
}
