// Gets the result, from the file or from the program, and joins the parts. This file comes last.

/** @param {Front} front @param {boolean} isLive */
function explore(front, isLive) {
  let isDue = false;
  // Pressing a button ends the typing in a field. What follows from that must not move the button before its release.
  let isPressed = false;
  let legendRows = 1;
  const redraw = () => {
    byId('picture').ariaBusy = 'true';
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
  const parts = [new Panel(scene), new OwnForm(scene), new Sliders(scene), new List(scene), new Toolbar(scene, pointer)];
  function draw() {
    isDue = false;
    if (isPressed) {
      return;
    }
    const view = views[store.look.view];
    const reserved = Math.max(legendRows, byId('picture').clientWidth < 500 ? 2 : 1);
    const sketch = new Sketch(reserved);
    view.draw(sketch);
    pointer.draw(sketch);
    legendRows = Math.max(legendRows, sketch.show()); // it never shrinks, so that the picture stays where it is
    parts.forEach((part) => part.draw());
    show('help', `${view.help()} ${pointer.help(scene.keeps)}`);
    byId('picture').ariaBusy = String(scene.isBusy);
    complain(scene.message);
    if (legendRows > reserved) {
      redraw();
    }
  }
  window.onpointerdown = ({target, button}) => {
    isPressed = button === 0 && target instanceof Element && !target.closest('svg, select, [type=range]');
  };
  const release = () => {
    if (isPressed) {
      isPressed = false;
      redraw();
    }
  };
  Object.assign(window, {onpointerup: release, onpointercancel: release, onblur: release, oncontextmenu: release});
  window.onpointermove = ({buttons}) => void (buttons === 0 && release()); // a scroll bar may swallow the release
  window.onresize = () => {
    legendRows = 1;
    redraw();
  };
  byId('main').hidden = false;
  draw();
}

/** @param {Front} front @param {number | null | undefined} gap */
function summaryOf({objectives, outcomes: {length}, rows, pieceOf, hasIntegers, hasSegments, isSet}, gap) {
  const proven = rows.filter(({isProven}) => isProven).length;
  const size = !hasIntegers ? counted(length, 'vertex', 'vertices') : hasSegments ? counted(pieceOf[length - 1] + 1, 'piece') :
    `${counted(length, 'point')}${pieceOf.length > 0 ? '' : ' of the convex hull'}`;
  const solution = proven < rows.length ? `${counted(rows.length, 'decision')}, ${proven || 'none'} of them proven minimal` :
    `${counted(proven, 'minimizer')}${gap ? ` to within ${percent(gap)}` : ''}`;
  return `${counted(objectives.length, 'objective')}, ${size}${isSet ? `, ${solution}` : ''}.`;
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
    byId('summary').textContent = `${summaryOf(front, gap)} ${remark}`;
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
    byId('summary').textContent = `Solving for ${Math.round(seconds)} s: ` + (isFront ? `${counted(vertices, 'piece')} of the front` :
      `${counted(vertices, 'vertex', 'vertices')}, ${counted(facets, 'facet')}${total > 0 ? `, minimizers for ${done} of ${total}` : ''}`);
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
