// The menu "Save": the picture, the data, the Python behind the view, and an offline page.

import { byId, download, fill, onPick, option } from "../core/dom.js";
import { pngOf, svgOf } from "./picture.js";
import { pythonOf } from "./python.js";

const FILES = { csv: "Game as CSV", json: "Game as JSON", txt: "Equations" };

export function mountSaving({ store, stage, editor }) {
  const pictureName = () =>
    store.view === "lp" ? `face-${store.chosen.number}` : `${store.scene.kind}-${store.view}`;
  const savers = {
    svg: () => download(`${pictureName()}.svg`, svgOf(stage)),
    png: async () => download(`${pictureName()}.png`, await pngOf(stage)),
    py() {
      byId("code").textContent = pythonOf(stage.state);
      byId("python").showModal();
    },
    async html() {
      const epsilon = store.ownEpsilon ? `${store.epsilon}` : null;
      const answer = await editor.ask({ op: "page", epsilon });
      if (answer) download(`${store.scene.kind}.html`, new Blob([answer.text]));
    },
  };
  const saveFile = (ending) =>
    download(`${store.scene.kind}.${ending}`, new Blob([store.scene.exports.files[ending]]));
  onPick(byId("save"), (kind) => (savers[kind] ?? saveFile)(kind));
  byId("download-code").onclick = () => download("figure.py", new Blob([byId("code").textContent]));

  store.watch(["scene"], () => {
    fill(
      byId("save"),
      option("", "Save"),
      option("svg", "Picture as SVG"),
      option("png", "Picture as PNG"),
      Object.keys(store.scene.exports.files).map((ending) => option(ending, FILES[ending])),
      option("py", "Python for this view"),
      editor ? option("html", "Offline page") : [],
    );
  });
}
