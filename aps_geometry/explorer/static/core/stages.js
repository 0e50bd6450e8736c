// The construction, one hyperplane at a time.
//
// A face of the first k hyperplanes is the union of the final faces that share their first k
// signs. So the stages follow from the package's sign vectors, and need no geometry. Allocation
// cells are built one item at a time, with the winners in place of the signs.

import { remembered } from "./scene.js";

const groupingsOf = remembered(() => []);

/** For each face, the number of its `group` after k steps; and each group's dimension. */
function grouping(scene, k) {
  const groupings = groupingsOf(scene);
  while (groupings.length <= k) {
    const step = groupings.length;
    const [numbers, dimensions] = [new Map(), []];
    const group = Int32Array.from(scene.faces, (face, f) => {
      const key = step
        ? 128 * groupings[step - 1].group[f] + face.signs.charCodeAt(step - 1)
        : String(face.silent);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      const number = numbers.get(key);
      dimensions[number] = Math.max(dimensions[number] ?? 0, face.dimension);
      return number;
    });
    groupings.push({ group, dimensions });
  }
  return groupings[k];
}

/**
 * What a step does. `dimensions` has one entry for each face after it, and `cut` one for each face
 * that it splits. A final face `shows` if it has the dimension of its group, and so fills part of it.
 */
export function stageAt(scene, step) {
  const [before, after] = [Math.max(step - 1, 0), step].map((k) => grouping(scene, k));
  const parts = before.dimensions.map(() => new Set());
  for (const { number } of scene.faces) parts[before.group[number]].add(after.group[number]);
  const fills = ({ group, dimensions }, face) => dimensions[group[face.number]] === face.dimension;
  const isSplit = (face) => parts[before.group[face.number]].size > 1 && fills(before, face);
  return {
    step,
    dimensions: after.dimensions,
    cut: before.dimensions.filter((_, k) => parts[k].size > 1),
    split: new Set(scene.faces.filter(isSplit)),
    shows: (face) => fills(after, face),
    groupOf: (face) => after.group[face.number],
  };
}
