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
    const drawLabels = this.layOut(sketch);
    for (const [style, isIn, most] of /** @type {const} */ ([['line out', false, 300], ['line', true, 1000]])) {
      const sample = sampleOf(points.filter((z) => scene.isInBounds(z) === isIn), most);
      sketch.lines(style, sample.points.map((z) => this.line(z)));
      if (sample.points.length > 0) {
        sketch.explain(style, (isIn ? 'Vertices' : 'Out of bounds') + sample.note);
      }
    }
    this.drawAxes(sketch);
    drawLabels();
    for (const {z, style, label} of marksOf(scene)) {
      sketch.lines(style === 'pin' ? style : 'line picked', [this.line(z)]);
      this.line(z).forEach((place, i) => sketch.mark(place, style, i === 0 ? label : ''));
    }
  }

  /**
   * Sets the frame, and returns what draws the names and the values. Where axes are close, those stand upright.
   * @param {Sketch} sketch
   */
  layOut(sketch) {
    const {front} = this.scene;
    const room = sketch.width / front.senses.length;
    // The best and the worst value, rounded outward.
    const ends = front.senses.map((sense, i) =>
      inOneNotation((sense > 0 ? [0, 1] : [1, 0]).map((z) => front.limit(i, z, 2 * z - 1))));
    const widest = widthOf(ends.flat());
    const isTight = room < 8 + Math.max(widest, Math.min(widthOf(front.labels(30), true), 100));
    const margin = isTight ? widest + 16 : 30;
    const side = Math.min(room / 2, 120);
    this.frame = {left: side + (isTight ? 6 : 0), right: sketch.width - side, top: sketch.top + margin + (isTight ? 0 : 18),
      bottom: sketch.height - margin};
    const {top, bottom} = this.frame;
    const names = fitting((letters) => front.labels(letters), (isTight ? bottom - top : 2 * side) - 8);
    return () => ends.forEach(([best, worst], i) => {
      const [x] = this.toPixels(i, 0);
      if (isTight) {
        sketch.turned([x - Math.min(11, room / 2), (top + bottom) / 2], names[i], -90, 'middle', {class: 'name over'});
        sketch.turned([x, top - 12], best, -90, 'start');
        sketch.turned([x, bottom + 12], worst, -90, 'end');
      } else {
        sketch.text([x, top - 30], names[i], 'middle', {class: 'name'});
        sketch.text([x, top - 14], best);
        sketch.text([x, bottom + 24], worst);
      }
    });
  }

  /** @param {Sketch} sketch */
  drawAxes(sketch) {
    const {front, ranges, reach} = this.scene;
    front.objectives.forEach((_, i) => {
      sketch.lines('axis', [[0, 1].map((z) => this.toPixels(i, z))]);
      sketch.lines('range', [ranges ? ranges[i].map((z) => this.toPixels(i, z)) : []]);
    });
    sketch.explain('range', reach?.isPartial ? 'Range known to remain' : 'Range that remains');
  }

  help() {
    const sense = this.scene.front.senses[0] === 0 ? '' : 'The better end of each axis is at the top. ';
    return `${sense}Click a line to see its decision, and narrow the choice with the sliders.`;
  }

  /** @param {Point} place @param {number} [most] pixels away */
  nearest([x, y], most) {
    const last = this.scene.front.objectives.length - 1;
    const position = clamp((x - this.frame.left) / (this.frame.right - this.frame.left), 0, 1) * last;
    const [i, j] = [Math.floor(position), Math.ceil(position)];
    return nearestVertex(this.scene, (z) =>
      Math.abs((1 - position + i) * this.toPixels(i, z[i])[1] + (position - i) * this.toPixels(j, z[j])[1] - y), most);
  }

  /** @param {Point} place */
  describe(place) {
    return describeVertex(this.scene, this.nearest(place, 8));
  }

  /** @param {Point} place */
  click(place) {
    this.scene.selectVertex(this.nearest(place));
  }

  grab() {
    return () => {};
  }
}
