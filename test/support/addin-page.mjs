// The page that Excel loads, in Chromium, with Microsoft's custom-functions runtime in the place of office.js. The
// pane stays closed, as when a formula loads the add-in. Nothing leaves the machine.
import { excelSide, readMetadata, readRuntime } from "./excel-side.mjs";

/** Runs in the page. The runtime's loader would fetch scripts for the host, which the functions do not need. */
function withoutLoader(load) {
  const { document, setTimeout, setInterval } = globalThis;
  const inert = { src: "/custom-functions-runtime.js", appendChild() {} };
  document.getElementsByTagName = () => [inert];
  globalThis.setTimeout = globalThis.setInterval = () => 0;
  load();
  delete document.getElementsByTagName;
  Object.assign(globalThis, { setTimeout, setInterval });
  globalThis.Office.onReady = () => new Promise(() => {});
}

/** Runs in the page. Notes which workers are busy, and ends a worker without a word while `kills` remain. */
function watchWorkers() {
  const workers = (globalThis.workers = { busy: new Set(), killed: 0, kills: 0 });
  globalThis.Worker = class extends globalThis.Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", () => workers.busy.delete(this));
    }

    postMessage(message, transfer) {
      super.postMessage(message, transfer);
      workers.busy.add(this);
      if (message.path?.[0] !== "solve" || workers.killed >= workers.kills) return;
      workers.killed++;
      this.terminate();
    }

    terminate() {
      workers.busy.delete(this);
      super.terminate();
    }
  };
}

/** Runs in the page. The runtime holds results for its next batch, so the add-in's own times are taken here. */
function watchFunctions() {
  const { CustomFunctions } = globalThis;
  const associate = CustomFunctions.associate.bind(CustomFunctions);
  const note = () => void (globalThis.answeredAt = performance.now());
  CustomFunctions.associate = (id, implementation) =>
    associate(id, (...args) => {
      const result = implementation(...args);
      result.then(note, note);
      return result;
    });
}

/**
 * Opens the add-in at `url`. In the page, `excel` makes calls and `workers` tells of the workers.
 * @param onLoad runs in the page as soon as the functions are there to be called
 * @param onRequest told the address of each of the add-in's files that is fetched
 */
export async function openAddin(browser, url, { onLoad = () => {}, onRequest } = {}) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => request.url().startsWith(url) && onRequest?.(request.url()));
  const office = `
    globalThis.excel = (${excelSide})(globalThis, ${JSON.stringify(readMetadata())});
    (${watchWorkers})();
    (${withoutLoader})(() => (0, eval)(${JSON.stringify(readRuntime())}));
    (${watchFunctions})();
    document.addEventListener("DOMContentLoaded", ${onLoad});`;
  await page.route(
    ({ href }) => !href.startsWith(url),
    (route) =>
      route.request().url().endsWith("/office.js")
        ? route.fulfill({ contentType: "text/javascript", body: office })
        : route.abort(),
  );
  await page.goto(`${url}taskpane.html`);
  return { page, errors };
}

/** Runs in the page. Sends calls, as JSON, in one message, and gives their results as JSON: Playwright's own way is slow. */
async function burst(json) {
  const { excel } = globalThis;
  const calls = JSON.parse(json).map(([name, args]) => excel.prepare(name, args));
  excel.post(calls.map(({ invoke }) => invoke))();
  return JSON.stringify(await Promise.all(calls.map(({ result }) => result)));
}

/** The results of calls `[name, args]` that Excel makes at once. */
export async function callAtOnce(page, calls) {
  return JSON.parse(await page.evaluate(burst, JSON.stringify(calls)));
}

/** Runs in the page. */
async function edit({ versions, pauseMs }) {
  const { excel } = globalThis;
  const results = [];
  let [last, editedAt] = [[], 0];
  for (const calls of versions) {
    const next = calls.map(([name, args]) => excel.prepare(name, args));
    editedAt = performance.now();
    excel.send(...last.map(({ cancel }) => cancel), ...next.map(({ invoke }) => invoke));
    results.push(Promise.all(next.map(({ result }) => result)));
    last = next;
    await new Promise((done) => setTimeout(done, pauseMs));
  }
  return { results: await Promise.all(results), editedAt };
}

/** Makes each version's calls in turn, cancelling the one before. Gives their results, and the last edit's time. */
export function editRapidly(page, versions, pauseMs) {
  return page.evaluate(edit, { versions, pauseMs });
}
