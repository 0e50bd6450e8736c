// The chapters that games and arrangements share: the hyperplanes arrive, and the cell graph appears.

import { counted, element, inWords, paragraph, term } from "../core/dom.js";
import { stageAt } from "../core/stages.js";

/** `introduce` tells the first step, at which there is no hyperplane yet. */
export function hyperplaneChapter(scene, introduce) {
  return {
    name: "hyperplanes",
    title: scene.byAllocation ? "Items" : "Hyperplanes",
    length: scene.walls.length + 1,
    isSeries: true,
    show: (step) => ({ stage: stageAt(scene, step) }),
    tell(step) {
      const stage = stageAt(scene, step);
      const total = counted(stage.dimensions.length, scene.noun);
      if (step === 0) return introduce(total);
      const wall = scene.walls[step - 1];
      const unit = scene.byAllocation ? "Item" : "Hyperplane";
      const split = byKind(scene, stage.cut) || "nothing";
      return [
        `${unit} ${step} of ${scene.walls.length}: ${wall.equation}`,
        meaning(wall),
        element("p", { id: "splits" }, `It splits ${split}. There are now ${total}.`),
        step === 1 && !scene.byAllocation
          ? paragraph(
              "A face that is split becomes three: its two sides, and the cut between them.",
            )
          : [],
      ];
    },
  };
}

function meaning({ kind, meanings }) {
  if (meanings.length === 0) return [];
  const ties = meanings.join("; ");
  if (kind === "bid")
    return paragraph(`On it, ${ties}. Across it, the higher bid becomes the lower.`);
  return paragraph(
    `On it, two thresholds of one bidder are equal: ${ties}. ` +
      "Across it, her rising bid wins these items in the other order.",
  );
}

/** "3 regions and 4 rays", from a dimension for each face. */
function byKind(scene, dimensions) {
  const phrase = (dimension) => {
    const kind = scene.kindOf(dimension);
    const count = dimensions.filter((other) => other === dimension).length;
    return kind === "origin" ? "the origin" : counted(count, kind);
  };
  return inWords([...new Set(dimensions)].sort((a, b) => b - a).map(phrase));
}

/** `remark` ends the story. */
export function graphChapter(scene, remark) {
  const dimensions = scene.faces.map((face) => face.dimension);
  const joins = scene.byAllocation
    ? "Two cells are joined if they share a side."
    : "A node is joined to the faces on its boundary that have one dimension less.";
  const use = scene.byAllocation
    ? []
    : paragraph(
        "The algorithm keeps this graph while it inserts the hyperplanes. " +
          "It leads from each face to its corners, which tell whether the next one splits it.",
      );
  return {
    name: "graph",
    title: "Cell graph",
    length: 1,
    show: () => ({ view: "graph" }),
    tell: () => [
      "The cell graph",
      paragraph(
        `The ${scene.noun}s are ${byKind(scene, dimensions)}. Each is a node of the `,
        term("cell graph"),
        `. ${joins}`,
      ),
      use,
      paragraph(remark),
    ],
  };
}
