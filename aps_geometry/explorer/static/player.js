// The construction, one hyperplane at a time.
//
// A face of the first k hyperplanes is the union of the final faces that share their first k
// signs. So the stages follow from the package's sign vectors, and need no geometry. Allocation
// cells are built one item at a time, with the winners in place of the signs.

import { byId, counted } from "./dom.js";

const SLOWEST_MS = 1400;
const FASTEST_MS = 250;
const WHOLE_PLAY_MS = 30000;

export function mountPlayer(scene, store) {
  const [slider, play] = [byId("step"), byId("play")];
  const finished = scene.walls.length + 1;
  const groupings = [];
  const step = () => store.stage?.step ?? finished;
  const show = (k) => store.set({ stage: k < finished ? stageAt(scene, groupings, k) : null });
  let timer = null;
  const pause = () => {
    clearInterval(timer);
    [timer, play.textContent] = [null, "Play"];
  };
  const jump = (k) => {
    pause();
    show(k);
  };
  slider.max = finished;
  slider.oninput = () => jump(Number(slider.value));
  byId("back").onclick = () => jump(step() - 1);
  byId("forward").onclick = () => jump((step() + 1) % (finished + 1));
  play.onclick = () => {
    if (timer !== null) return pause();
    if (step() === finished) show(0);
    const wait = Math.min(Math.max(WHOLE_PLAY_MS / finished, FASTEST_MS), SLOWEST_MS);
    [timer, play.textContent] = [setInterval(() => show(step() + 1), wait), "Pause"];
  };
  store.watch(["stage"], () => {
    if (store.stage === null) pause();
    slider.value = step();
    byId("back").disabled = step() === 0;
    byId("splits").textContent = narrate(scene, store.stage);
  });
}

/** For each face, the number of its group after k steps. `groupings` caches the results. */
function grouping(scene, groupings, k) {
  while (groupings.length <= k) {
    const step = groupings.length;
    const numbers = new Map();
    const group = Int32Array.from(scene.faces, (face, f) => {
      const key = step
        ? 128 * groupings[step - 1].group[f] + face.signs.charCodeAt(step - 1)
        : String(face.silent);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key);
    });
    groupings.push({ group, count: numbers.size });
  }
  return groupings[k];
}

/** What step k does: the faces that it splits, by dimension, and the number of faces after it. */
function stageAt(scene, groupings, step) {
  const after = grouping(scene, groupings, step);
  const before = grouping(scene, groupings, Math.max(step - 1, 0));
  const old = Array.from({ length: before.count }, () => ({ parts: new Set(), dimension: 0 }));
  scene.faces.forEach((face, f) => {
    const whole = old[before.group[f]];
    whole.parts.add(after.group[f]);
    whole.dimension = Math.max(whole.dimension, face.dimension);
  });
  const isSplit = ({ parts }) => parts.size > 1;
  // A final face is drawn as split only if it has the dimension of the face that was split.
  const split = scene.faces.filter((face, f) => {
    const whole = old[before.group[f]];
    return isSplit(whole) && whole.dimension === face.dimension;
  });
  const dimensions = old.filter(isSplit).map((whole) => whole.dimension);
  return { step, count: after.count, split: new Set(split), dimensions };
}

function narrate(scene, stage) {
  const unit = scene.byAllocation ? "item" : "hyperplane";
  if (stage === null)
    return `Play adds the ${unit}s one by one, and shades the ${scene.noun}s that each splits.`;
  const total = counted(stage.count, scene.noun);
  if (stage.step === 0) return `With no ${unit} yet, the orthant has ${total}.`;
  const wall = scene.walls[stage.step - 1];
  const parts = [...new Set(stage.dimensions)]
    .sort((a, b) => b - a)
    .map((d) => counted(stage.dimensions.filter((e) => e === d).length, scene.kind(d)));
  const what = `${stage.step} of ${scene.walls.length}: ${wall.equation}`;
  const meaning = wall.meanings.length ? ` On the hyperplane, ${wall.meanings.join("; ")}.` : "";
  return `${what} splits ${parts.join(" and ") || "nothing"}. There are now ${total}.${meaning}`;
}
