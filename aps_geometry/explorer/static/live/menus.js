// The controls of a live page: examples, undo, the tools, and what Python does or last said.

import { byId, choices, element, fill, onPick, option, paragraph } from "../core/dom.js";
import { withoutRow } from "./edits.js";
import { failureNote } from "./opening.js";

export function mountEditing({ store, editor }) {
  document.body.dataset.live = "true";
  const group = ([label, names]) =>
    element(
      "optgroup",
      { label },
      names.map((name) => option(name, name)),
    );
  fill(byId("examples"), option("", "Examples"), Object.entries(editor.examples).map(group));
  onPick(byId("examples"), async (example) =>
    store.set({ failure: await editor.read({ example }) }),
  );
  byId("undo").onclick = () => editor.undo();
  byId("redo").onclick = () => editor.redo();
  document.addEventListener("keydown", (event) => onKey(event, store, editor));

  store.watch(["progress"], () => {
    const { progress } = store;
    const [text, bar] = byId("progress").children;
    byId("progress").hidden = !progress;
    text.textContent = progress ? `${progress.text}…` : "";
    if (progress?.share) bar.value = progress.share;
    else bar.removeAttribute("value");
  });
  store.watch(["account"], () => fill(byId("account"), store.account ?? ""));
  store.watch(["failure", "faults", "draft"], () => fill(byId("fault"), faultNotes(store, editor)));
  store.watch(["scene", "view", "tool"], () => {
    const tools = { move: store.view === "sphere" ? "Look" : "Move", turn: "Turn", draw: "Draw" };
    if (store.scene.dimension === 1) delete tools.turn;
    const tool = store.tool in tools ? store.tool : "move";
    const pick = (name) => store.set({ tool: name, anchors: [], said: "" });
    choices(byId("tools"), Object.entries(tools), tool, pick);
  });
  store.watch(["draft", "busy", "said", "tool", "view"], () => {
    const { busy = false, said } = store;
    byId("undo").disabled = editor.past.length === 0;
    byId("redo").disabled = editor.future.length === 0;
    document.body.dataset.busy = busy;
    byId("status").textContent = said || advice(store);
    for (const fading of byId("status").getAnimations()) fading.currentTime = 0;
    if (!busy) store.set({ ghost: null });
  });
}

function faultNotes({ failure, faults, draft }, editor) {
  if (failure) {
    const isStale = draft !== editor.solved;
    return [failureNote(failure), isStale ? paragraph("The picture is from before this.") : []];
  }
  const notes = Object.values(faults).map((error) => failureNote({ error }));
  return notes.length ? [notes, paragraph("The picture shows the other hyperplanes.")] : [];
}

function advice({ scene, tool, view }) {
  if (scene.kind === "game" || tool !== "draw") return "";
  if (view === "space") return "Click three vertices.";
  return `Click ${scene.dimension === 1 ? "a point" : "two points"}.`;
}

function onKey(event, store, editor) {
  const { target, key, shiftKey } = event;
  const typing = target.matches("input[type=text], textarea");
  if (target.closest("dialog")) return;
  if ((event.ctrlKey || event.metaKey) && /^[zy]$/i.test(key)) {
    if (typing && target.value !== target.entered) return;
    event.preventDefault();
    if (shiftKey || key === "y") editor.redo();
    else editor.undo();
  } else if (key === "Delete" && !typing && store.scene.kind === "arrangement") {
    const { flat, dimension } = store.chosen;
    const onOne = dimension === store.scene.dimension - 1 && store.draft === editor.solved;
    if (onOne) editor.change(withoutRow(store.draft, store.scene.flats[flat].rows[0]));
  }
}
