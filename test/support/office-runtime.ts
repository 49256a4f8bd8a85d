// Microsoft's own custom-functions runtime in Node, with the built add-in loaded into it. The page is a vm context with
// no means to reach a network.
import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import { Worker as Thread } from "node:worker_threads";
import { DIST, excelSide, readMetadata, readRuntime } from "./excel-side.mjs";

/** A Worker class whose instances are threads, each added to `threads` while it lives. */
function workerClass(threads) {
  return class extends EventTarget {
    #thread;

    constructor(url) {
      super();
      this.#thread = new Thread(new URL("web-worker-host.mjs", import.meta.url), { workerData: String(url) });
      threads.add(this.#thread);
      this.#thread.on("message", (data) => this.dispatchEvent(new MessageEvent("message", { data })));
      this.#thread.on("error", ({ message }) => this.dispatchEvent(Object.assign(new Event("error"), { message })));
      this.#thread.on("exit", () => threads.delete(this.#thread));
    }

    postMessage(message, transfer) {
      this.#thread.postMessage(message, transfer);
    }

    terminate() {
      void this.#thread.terminate();
    }
  };
}

function inertDocument() {
  const element = { setAttribute() {}, addEventListener() {}, appendChild() {} };
  return {
    readyState: "complete",
    baseURI: new URL("taskpane.html", DIST).href,
    addEventListener() {},
    createElement: () => element,
    getElementsByTagName: (tag) => [tag === "script" ? { src: "file:///custom-functions-runtime.js" } : element],
  };
}

export function openExcel() {
  const metadata = readMetadata();
  const [timers, threads] = [new Set(), new Set()];
  const stopTimers = () => timers.forEach(clearTimeout);
  const page = createContext({
    ...{ console, URL, AbortController, AbortSignal, MessageChannel, performance, queueMicrotask, structuredClone },
    TextEncoder,
    Worker: workerClass(threads),
    setTimeout(...args) {
      const timer = setTimeout(...args);
      timers.add(timer);
      return timer;
    },
    clearTimeout,
    setInterval() {},
    clearInterval() {},
    addEventListener() {},
    name: "",
    history: {},
    navigator: { userAgent: "", hardwareConcurrency: 2 },
    location: new URL("taskpane.html", DIST),
    document: inertDocument(),
  });
  const excel = excelSide(page, metadata);
  runInContext(`globalThis.window = globalThis.self = globalThis;${readRuntime()}`, page);
  // The runtime's loader polls for host scripts, which the functions do not need.
  stopTimers();
  runInContext(readFileSync(new URL("functions.js", DIST), "utf8"), page);

  return {
    ...excel,
    metadata,
    async close() {
      stopTimers();
      await Promise.all([...threads].map((thread) => thread.terminate()));
    },
  };
}
