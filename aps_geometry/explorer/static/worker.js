// The site's web worker: our Python under Pyodide, so that the page never waits for a computation.
//
// The first message says what to load. Each later one is a request with a key, and gets an answer
// with that key. Messages with `progress` go out meanwhile.

const report = (text, share = null) => postMessage({ progress: { text, share } });

/** Counts the bytes of every download, also of those that Pyodide starts by itself. */
function countDownloads(total) {
  const plainFetch = globalThis.fetch;
  let received = 0;
  const count = async (response) => {
    const reader = response.body.getReader();
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      received += part.value.length;
      if (received < total) report("Fetching Python", (0.5 * received) / total);
      else report("Starting Python", 0.6);
    }
  };
  globalThis.fetch = async (...request) => {
    const response = await plainFetch(...request);
    if (!response.ok) throw new Error(`${response.url} gave the status ${response.status}`);
    count(response.clone());
    return response;
  };
}

/** Python's import cannot wait for a promise, so this download blocks the worker. */
function fetchNow(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`${address} gave the status ${request.status}`);
  return request.response;
}

async function startPython({ runtime, first, later, bytes }) {
  countDownloads(bytes);
  const downloads = first.map(async (address) => (await fetch(address)).arrayBuffer());
  const { loadPyodide } = await import(new URL(runtime, location.href));
  const [python, ...archives] = await Promise.all([loadPyodide(), ...downloads]);

  report("Unpacking the packages", 0.75);
  const extractDir = python.runPython("import site; site.getsitepackages()[0]");
  const unpack = (archive) => python.unpackArchive(archive, "zip", { extractDir });
  archives.forEach(unpack);
  const install = (name) => {
    if (!Object.hasOwn(later, name)) return false;
    report(`Loading ${name}`);
    unpack(fetchNow(later[name]));
    return true;
  };

  report("Importing the solver", 0.85);
  const onStep = (stage, done, total) =>
    total ? report(`Working on the ${stage}`, done / total) : report("Working");
  return python.pyimport("aps_geometry.explorer.live.in_browser").start(install, onStep);
}

let answerer = null;

globalThis.onmessage = async ({ data }) => {
  if (data.packages) answerer = startPython(data.packages);
  try {
    const answer = await answerer;
    postMessage({ key: data.key, answer: data.request ? answer(data.request) : "{}" });
  } catch (error) {
    const cause = String(error.message).trim().split("\n").at(-1);
    postMessage({ key: data.key, answer: JSON.stringify({ error: `Python failed: ${cause}` }) });
  }
};
