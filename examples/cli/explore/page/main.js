// Gets the result, from the file or from the program, and joins the parts. This file comes last.

/** @param {Front} front @param {boolean} isLive */
function explore(front, isLive) {
  let isDue = false;
  const redraw = () => {
    if (!isDue) {
      isDue = true;
      requestAnimationFrame(draw);
    }
  };
  const scene = new Scene(front, isLive, redraw);
  const {store} = scene;
  /** @type {Record<string, View>} */
  const views = {plane: new PlaneView(scene), space: new SpaceView(scene), parallel: new ParallelView(scene)};
  const pointer = new Pointer(() => views[store.look.view], redraw);
  const parts = [new Panel(scene), new Sliders(scene), new List(scene), new Toolbar(scene, pointer)];
  function draw() {
    isDue = false;
    scene.update();
    const view = views[store.look.view];
    const sketch = new Sketch();
    view.draw(sketch);
    pointer.draw(sketch);
    sketch.show();
    parts.forEach((part) => part.draw());
    byId('help').textContent = `${view.help()} ${KEYS}`;
    byId('picture').ariaBusy = String(scene.isBusy);
    complain(scene.trouble);
  }
  byId('main').hidden = false;
  window.onresize = redraw;
  draw();
}

/** @param {Data} data @param {boolean} isLive */
function present(data, isLive) {
  const {status, image, epsilon = 0, conflict = [], minimality_gap: gap} = data.result;
  document.title = `${data.about.title} – setopt`;
  byId('title').textContent = data.about.title;
  const culprits = conflict.flatMap(({name}) => name || []);
  const remark = {
    infeasible: `No decision is feasible. ${culprits.length > 0 ? `These conflict: ${culprits.join(', ')}.` : ''}`,
    unbounded: 'The problem is unbounded.',
    no_solution: 'Nothing is minimal: every decision can be improved.',
    stopped: 'The solve was stopped, so this is only the part found until then.',
  }[status] || (toNumber(epsilon) > 0 ? 'The front is approximate.' : '');
  byId('summary').textContent = remark;
  if (image && image.vertices.length > 0) {
    const front = new Front(data, image);
    const count = front.outcomes.length;
    const size = !front.hasIntegers ? `${count} vertices` : front.hasSegments ? `${front.pieceOf[count - 1] + 1} pieces` :
      `${count} points${front.pieceOf.length > 0 ? '' : ' that span the convex hull'}`;
    byId('summary').textContent = `${front.objectives.length} objectives, ${size}` +
      `${front.isSet ? `, ${front.rows.length} minimizers` : ''}${gap ? ` to within ${percent(gap)}` : ''}. ${remark}`;
    explore(front, isLive);
  }
}

async function followSolve() {
  const stop = byId('stop');
  stop.onclick = () => request('stop', {}).catch(() => complain(GONE));
  for (let pause = 20; ; pause = Math.min(2 * pause, 300)) {
    const {json} = await request('state', {}).catch(() => ({json: {error: GONE}}));
    stop.hidden = !json.progress;
    if (!json.progress) {
      return json.error ? complain(json.error) : present(json, true);
    }
    const {isFront, vertices, facets, done, total, seconds} = json.progress;
    byId('summary').textContent = `Solving for ${Math.round(seconds)} s: ` + (isFront ? `${vertices} pieces of the front` :
      `${vertices} vertices, ${facets} facets${total > 0 ? `, minimizers for ${done} of ${total}` : ''}`);
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

function chooseTheme() {
  const root = document.documentElement.classList;
  root.toggle('dark', (remembered('dark') || String(matchMedia('(prefers-color-scheme: dark)').matches)) === 'true');
  byId('theme').onclick = () => remembered('dark', String(root.toggle('dark')));
}

chooseTheme();
const embedded = JSON.parse(byId('data').textContent || 'null');
if (embedded) {
  present(embedded, false);
} else {
  followSolve();
}
