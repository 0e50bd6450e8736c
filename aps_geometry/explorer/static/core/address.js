// The state of the page, kept after the # of its address, so that a link or a reload restores it.
//
// A link may come from a stranger. So each field is checked, and one that does not fit is passed over.

import { Fraction, ONE } from "./fraction.js";

const DELAY_MS = 250;
const WATCHED = "scene view chosen epsilon alpha bidder step run pull boundedOnly moved draft";

/** An address that asks for no view and no face opens the guided run. */
export async function keepInAddress(app) {
  if (location.protocol === "about:") return app.tour.start(); // A frame in a notebook has none.
  let timer = 0;
  let following = 0;
  const write = () => {
    clearTimeout(timer);
    if (following) return; // Until the link's own game is on show, the link must stay as it is.
    timer = setTimeout(() => history.replaceState(null, "", `#${written(app)}`), DELAY_MS);
  };
  const follow = async (url) => {
    clearTimeout(timer);
    const address = new URLSearchParams(new URL(url).hash.slice(1));
    following += 1;
    await app.editor?.follow(address.get("draft"));
    following -= 1;
    restore(app, address);
    write();
  };
  // By the time of the event, the timer may have written the old state over the new address.
  addEventListener("hashchange", ({ newURL }) => follow(newURL));
  await follow(location.href);
  app.store.watch(WATCHED.split(" "), write);
}

function written({ store, stage, editor }) {
  const fields = [];
  const add = (name, value) => fields.push([name, value]);
  if (store.step) {
    add("tour", store.step.chapter);
    add("step", store.step.index);
  }
  add("view", store.view);
  add("face", store.chosen.number);
  if (store.scene.kind === "game") {
    if (store.ownEpsilon) add("epsilon", store.epsilon);
    if (store.ownAlpha) add("alpha", store.alpha.join());
    if (store.bidder !== null) add("bidder", store.bidder + 1);
    if (store.run && !store.step) {
      add("from", store.run.path[0].join());
      add("move", store.run.step);
    }
  }
  if (store.pull) add("pull", store.pull);
  if (store.boundedOnly) add("bounded", 1);
  if (!stage.camera.isHome) add("camera", stage.camera.pose.join());
  if (editor && !editor.isDefault) add("draft", JSON.stringify(store.draft));
  return String(new URLSearchParams(fields)).replaceAll("%2F", "/").replaceAll("%2C", ",");
}

function restore(app, address) {
  const { store, actions, stage, tour } = app;
  const { scene } = store;
  const whole = (name) => (/^\d+$/.test(address.get(name)) ? Number(address.get(name)) : null);

  const step = whole("step");
  if (address.has("tour")) tour.start(address.get("tour"), step ?? 0);
  else if (step !== null) tour.start("hyperplanes", step);
  else if (["view", "face", "alpha"].some((name) => address.has(name))) tour.close();
  else tour.start();

  const face = scene.faces[whole("face")];
  if (face && face !== store.chosen) actions.choose(face);
  if (scene.kind === "game") restoreGame(app, address, whole);
  store.set({
    view: scene.views.includes(address.get("view")) ? address.get("view") : store.view,
    pull: Math.min(whole("pull") ?? 0, 100),
    boundedOnly: address.has("bounded"),
  });
  const pose = (address.get("camera") ?? "").split(",").map(Number);
  if (pose.length === 5 && pose.every(Number.isFinite)) stage.camera.take(pose);
}

function restoreGame({ store, actions, dynamics }, address, whole) {
  const { n } = store.scene;
  const profile = (name) => {
    const alpha = (address.get(name) ?? "").split(",").map(Fraction.parse);
    return alpha.length === n && alpha.every((x) => x && x.compare(ONE) <= 0) ? alpha : null;
  };
  const epsilon = Fraction.parse(address.get("epsilon") ?? "");
  if (epsilon) actions.setEpsilon(epsilon);
  else if (store.scene.epsilon === null) actions.setEpsilon(null);
  if (profile("alpha") && !store.run) actions.moveProfile(profile("alpha"));
  if (profile("from")) dynamics.show(profile("from"), () => whole("move") ?? 0);
  const bidder = whole("bidder");
  store.set({ bidder: bidder >= 1 && bidder <= n ? bidder - 1 : null });
}
