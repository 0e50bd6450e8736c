// The guided run of an arrangement: its faces are listed, and then counted in a second way.

import { counted, hint, paragraph, term } from "../core/dom.js";
import { rulesOf } from "./rules.js";
import { graphChapter, hyperplaneChapter } from "./shared-chapters.js";

export function arrangementChapters(scene) {
  const page = (name, title, view, tell) => ({
    name,
    title,
    length: 1,
    show: () => ({ view }),
    tell,
  });
  return [
    page("rules", "Question", scene.views[0], () => [
      "Into how many pieces do these hyperplanes cut space?",
      rulesOf(scene),
      hint("Press Next, or the key →, to watch the algorithm list them."),
    ]),
    hyperplaneChapter(scene, (total) => [
      "One hyperplane at a time",
      paragraph(`With no hyperplane, the whole space is ${total}.`),
      paragraph(
        "Each new hyperplane splits the faces that it passes through, and leaves the rest.",
      ),
    ]),
    graphChapter(scene, "Click a node: the same face is chosen in every view."),
    page("poset", "Poset", "poset", () => posetStory(scene)),
    page("verdict", "Count", scene.views[0], () => countStory(scene)),
  ];
}

function posetStory(scene) {
  return [
    "The intersection poset",
    paragraph(
      "An intersection of some of the hyperplanes is a ",
      term("flat"),
      `. With the whole space at the bottom, there are ${counted(scene.flats.length, "flat")}. `,
      "Each is drawn above the flats that contain it.",
    ),
    paragraph(
      "Each flat gets a number μ. The whole space has 1, and any other flat has the number that " +
        "adds up to 0 with those of all the flats below it.",
    ),
    paragraph("Click a flat to see a face that lies in it, and again for the next."),
  ];
}

function countStory(scene) {
  const byRank = [];
  for (const { rank, mobius } of scene.flats) byRank[rank] = (byRank[rank] ?? 0) + Math.abs(mobius);
  const total = byRank.reduce((sum, x) => sum + x);
  return [
    `${counted(scene.regions.length, "region")}, and ${counted(scene.faces.length, "face")} in all`,
    paragraph(
      "The poset counts the regions without listing them. By Zaslavsky's theorem they are as " +
        `many as the sum of all |μ|. Row by row that is ${byRank.join(" + ")} = ${total}.`,
    ),
    paragraph(
      "With their signs, the same sums are the coefficients of the ",
      term("characteristic polynomial"),
      ` χ(t) = ${scene.polynomials.at(-1)}.`,
    ),
  ];
}
