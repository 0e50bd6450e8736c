// Unpacks what the page opens with, and joins its parts.

import { mountArrangementPanels } from "./arrangements/panels.js";
import { Actions } from "./core/actions.js";
import { keepInAddress } from "./core/address.js";
import { byId } from "./core/dom.js";
import { Store } from "./core/store.js";
import { mountKeys, mountPointer } from "./drawing/input.js";
import { mountLegend } from "./drawing/legend.js";
import { Stage } from "./drawing/stage.js";
import { mountSaving } from "./export/menu.js";
import { mountDynamics } from "./games/dynamics.js";
import { mountEpsilon } from "./games/epsilon.js";
import { mountGameFace } from "./games/face-panel.js";
import { mountMarket } from "./games/market.js";
import { mountProfilePanel } from "./games/profile-panel.js";
import { Editor } from "./live/editor.js";
import { connect } from "./live/link.js";
import { mountEditing } from "./live/menus.js";
import { mountOpening } from "./live/opening.js";
import { mountEntries } from "./panels/entries.js";
import { mountFrame } from "./panels/frame.js";
import { mountTourCard } from "./tour/card.js";
import { Tour } from "./tour/tour.js";

/** The data is gzipped JSON in base 64. */
function unpack(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length).map((_, k) => binary.charCodeAt(k));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

async function start() {
  const opening = await unpack(byId("data").textContent);
  const store = new Store({ panel: opening.link ? "source" : "face" });
  const actions = new Actions(store);
  const editor = opening.link && new Editor(connect(opening, store), store, actions);
  if (editor) await editor.open(opening);
  else actions.show(opening.scene);

  const app = { store, actions, editor };
  app.tour = new Tour(app);
  app.stage = new Stage(app);
  mountFrame(app, opening);
  mountLegend(app);
  mountTourCard(app);
  mountEntries(app);
  if (editor) {
    mountEditing(app);
    mountOpening(app);
  }
  mountGameFace(app);
  mountProfilePanel(app);
  mountEpsilon(app);
  mountDynamics(app);
  mountMarket(app);
  mountArrangementPanels(app);
  for (const pane of app.stage.panes) mountPointer(app, pane);
  mountKeys(app);
  mountSaving(app);
  globalThis.explorer = app;
  await keepInAddress(app);
}

start().catch((error) => {
  byId("summary").textContent = `The explorer could not start: ${error.message}`;
  throw error;
});
