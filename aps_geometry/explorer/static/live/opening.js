// Data in: pasted cells, typed equations, a family's name, and a chosen or dropped file.
//
// The page only carries the text or the bytes. The readers are Python's, as on the command line.

import { button, byId, download, element, fill, paragraph } from "../core/dom.js";

const MOST_BYTES = 2_500_000;

/** Python's error as a sentence. What is too large comes with a command, and perhaps its file. */
export function failureNote({ error, command, file }) {
  const sentence = `${error[0].toUpperCase()}${error.slice(1)}${/[.?]$/.test(error) ? "" : "."}`;
  if (!command) return paragraph(sentence);
  const save = file && (() => download(file.name, new Blob([file.text])));
  return [
    paragraph(sentence),
    paragraph("It is too large for this page. With aps-geometry installed, run:"),
    element("pre", {}, command),
    file ? button(`Download ${file.name}`, save) : [],
  ];
}

export function mountOpening({ editor }) {
  const [dialog, pasted, picker, flags] = ["opening", "pasted", "file", "flags"].map(byId);
  let file = null;

  /** On failure the dialog keeps the input, so that it can be mended or given a flag. */
  async function read() {
    fill(byId("opening-fault"));
    byId("read").textContent = "Reading…";
    const input = file ? await fileInput(file) : { text: pasted.value };
    const failure = input.error ? input : await editor.read({ ...input, flags: flags.value });
    byId("read").textContent = "Read";
    if (!failure) return dialog.close();
    if (!dialog.open) dialog.showModal();
    fill(byId("opening-fault"), failureNote(failure));
  }

  function takeText(text) {
    file = null;
    picker.value = "";
    pasted.value = text;
  }

  function takeFile(chosen) {
    file = chosen;
    pasted.value = "";
  }

  byId("open").onclick = () => dialog.showModal();
  byId("read").onclick = read;
  dialog.onclose = () => {
    flags.value = ""; // They belong to one input, and would misread the next.
    fill(byId("opening-fault"));
  };
  pasted.oninput = () => takeText(pasted.value);
  picker.onclick = () => takeText(pasted.value); // So that the same file can be chosen again.
  picker.onchange = () => {
    takeFile(picker.files[0]);
    read();
  };
  flags.onkeydown = (event) => event.key === "Enter" && read();

  // One cell or one equation goes into the box that has the focus. Anything more is a whole input.
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const isInBox = event.target.matches?.("input, textarea");
    if (dialog.open || !text.trim() || (isInBox && !/[\t\n]/.test(text.trim()))) return;
    event.preventDefault();
    takeText(text);
    read();
  });
  const hasFile = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => hasFile(event) && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    picker.files = event.dataTransfer.files;
    takeFile(event.dataTransfer.files[0]);
    read();
  });
}

/** The bytes go as they are, since the readers know workbooks and encodings. */
function fileInput(file) {
  if (file.size > MOST_BYTES) {
    const error = `this file has over ${MOST_BYTES.toLocaleString("en")} bytes`;
    return { error, command: "aps explore FILE -o page.html" };
  }
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, bytes: reader.result.split(",").at(-1) });
    reader.onerror = () => resolve({ error: "this file cannot be read; is it a folder?" });
    reader.readAsDataURL(file.slice());
  });
}
