// What surrounds the picture: the heading, the help, and the choice of view and of panel.

import { byId, choices, fill } from "../core/dom.js";
import { VIEWS } from "../drawing/stage.js";
import { rulesOf } from "../tour/rules.js";

export function mountFrame({ store }, { title, manual }) {
  const { dataset } = document.body;
  store.watch(["scene"], () => {
    const { scene } = store;
    dataset.kind = scene.kind;
    document.title = title ?? scene.title;
    document.querySelector("h1").textContent = title ?? scene.title;
    byId("summary").textContent = scene.summary;
    Object.assign(byId("notice"), { textContent: scene.notice, hidden: !scene.notice });
    fill(byId("rules"), rulesOf(scene));
  });
  store.watch(["scene", "view"], () => {
    const { scene, view } = store;
    dataset.view = view;
    const names = scene.views.map((name) => [name, VIEWS[name].name(scene)]);
    choices(byId("views"), names, view, (name) => store.set({ view: name, anchors: [] }));
  });
  store.watch(["scene", "panel"], () => {
    const game = store.scene.kind === "game";
    const panels = [
      ["source", game ? "Values" : "Hyperplanes"],
      ...(game ? [["profile", "Profile"]] : []),
      ["face", "Face"],
    ];
    dataset.panel = panels.some(([name]) => name === store.panel) ? store.panel : "source";
    choices(byId("tabs"), panels, dataset.panel, (panel) => store.set({ panel }));
  });
  byId("pull").oninput = () => store.set({ pull: Number(byId("pull").value) });
  byId("bounded").onchange = () => store.set({ boundedOnly: byId("bounded").checked });
  store.watch(["pull", "boundedOnly"], () => {
    byId("pull").value = store.pull;
    byId("bounded").checked = store.boundedOnly;
  });

  const darkness = matchMedia("(prefers-color-scheme: dark)");
  darkness.onchange = () => store.set({ dark: darkness.matches });
  darkness.onchange();

  if (manual) Object.assign(byId("manual"), { href: manual, hidden: false });
  byId("help-open").onclick = () => byId("help").showModal();
  for (const closer of document.querySelectorAll("dialog .closes")) {
    closer.onclick = () => closer.closest("dialog").close();
  }
}
