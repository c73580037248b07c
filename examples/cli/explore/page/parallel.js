// Parallel coordinates: an axis for each objective, and a line for each vertex.

/** @implements {View} */
class ParallelView {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.frame = {left: 80, right: 0, top: 78, bottom: 0};
  }

  /**
   * The better end is at the top.
   * @param {number} i @param {number} z
   */
  toPixels(i, z) {
    const {left, right, top, bottom} = this.frame;
    const {senses} = this.scene.front;
    const depth = clamp(senses[i] > 0 ? z : 1 - z, -0.02, 1.02);
    return [left + (right - left) * (senses.length > 1 ? i / (senses.length - 1) : 0.5), top + (bottom - top) * depth];
  }

  /** @param {Point} z */
  line(z) {
    return z.map((entry, i) => this.toPixels(i, entry));
  }

  /** @param {Sketch} sketch */
  draw(sketch) {
    const {scene} = this;
    const {points} = scene.front.image;
    Object.assign(this.frame, {right: sketch.width - 80, bottom: sketch.height - 30});
    for (const [style, isIn, most] of /** @type {const} */ ([['line out', false, 300], ['line', true, 1000]])) {
      const own = points.filter((z) => scene.isInBounds(z) === isIn);
      const stride = Math.ceil(own.length / most);
      sketch.lines(style, own.filter((_, k) => k % stride === 0).map((z) => this.line(z)));
      if (own.length > 0) {
        sketch.explain(style, isIn ? `Vertices${stride > 1 ? ` (one in ${stride})` : ''}` : 'Out of bounds');
      }
    }
    this.drawAxes(sketch);
    for (const {z, style, label} of scene.marks()) {
      sketch.lines(style === 'pin' ? style : 'line picked', [this.line(z)]);
      this.line(z).forEach((place, i) => sketch.mark(place, style, i === 0 ? label : ''));
    }
  }

  /** @param {Sketch} sketch */
  drawAxes(sketch) {
    const {front, ranges} = this.scene;
    const {left, right, top, bottom} = this.frame;
    const room = (right - left) / Math.max(front.objectives.length - 1, 1);
    front.objectives.forEach((_, i) => {
      const [x] = this.toPixels(i, 0);
      const ends = [0, 1].map((z) => front.spell(i, front.origin[i] + z * front.units[i]));
      sketch.lines('axis', [[[x, top], [x, bottom]]]);
      sketch.lines('range', [ranges ? ranges[i].map((z) => this.toPixels(i, z)) : []]);
      const title = shortened(front.label(i), clamp(room / 4.5, 5, 22));
      sketch.text([x, top - 30 - 14 * (i % 2) * Number(room < 130)], title, 'middle', {class: 'name'});
      sketch.text([x, top - 14], ends[front.senses[i] > 0 ? 0 : 1]);
      sketch.text([x, bottom + 24], ends[front.senses[i] > 0 ? 1 : 0]);
    });
    sketch.explain('range', 'Range that remains');
  }

  help() {
    const sense = this.scene.front.senses[0] === 0 ? '' : 'The better end of each axis is at the top. ';
    return `${sense}Click a line to see its decision, and narrow the choice with the sliders.`;
  }

  /** @param {Point} place */
  nearest([x, y]) {
    const last = this.scene.front.objectives.length - 1;
    const position = clamp((x - this.frame.left) / (this.frame.right - this.frame.left), 0, 1) * last;
    const [i, j] = [Math.floor(position), Math.ceil(position)];
    return nearestVertex(this.scene, (z) =>
      Math.abs((1 - position + i) * this.toPixels(i, z[i])[1] + (position - i) * this.toPixels(j, z[j])[1] - y));
  }

  /** @param {Point} place */
  describe(place) {
    const {vertex, pixels} = this.nearest(place);
    return pixels < 8 ? describeVertex(this.scene, vertex) : '';
  }

  /** @param {Point} place */
  click(place) {
    this.scene.selectVertex(this.nearest(place).vertex);
  }

  grab() {
    return () => {};
  }
}
