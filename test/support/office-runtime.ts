// Plays Excel's side of Microsoft's own custom-functions runtime, with the built add-in loaded into it. The page is a
// vm context with no means to reach a network. The protocol is private, and is that of @microsoft/office-js 1.1.110.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createContext, runInContext } from "node:vm";
import { Worker as Thread } from "node:worker_threads";

const RUNTIME = createRequire(import.meta.url).resolve("@microsoft/office-js/dist/custom-functions-runtime.js");
const DIST = new URL("../../dist/", import.meta.url);

const MESSAGE = { response: 2, event: 3 };
const EVENT = { invoke: 1000, cancel: 1001 };
const FLAG = { cancelable: 1, errorsAsInput: 4 };
const ERRORS = { 1: "#N/A", 7: "#VALUE!" };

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
  const metadata = JSON.parse(readFileSync(new URL("functions.json", DIST), "utf8"));
  const [timers, threads, unanswered] = [new Set(), new Set(), new Map()];
  const stopTimers = () => timers.forEach(clearTimeout);
  const deliver = (message) => bridge.onMessageFromHost(JSON.stringify(message));

  const bridge = {
    sendMessageToHost(text) {
      const { id, message } = JSON.parse(text);
      const { Actions } = typeof message.body === "string" ? JSON.parse(message.body) : message.body;
      const results = Actions.flatMap((a) =>
        a.Name === "SetInvocationArrayResults" ? a.ArgumentInfo.Arguments[0] : [],
      );
      for (const [call, succeeded, value, code] of results) {
        unanswered.get(call)?.(succeeded ? value : { error: ERRORS[code] ?? code, message: value });
      }
      const reply = { statusCode: 200, headers: {}, body: '{"Results":[]}' };
      page.setTimeout(() => deliver({ id, type: MESSAGE.response, message: reply }));
    },
  };

  const page = createContext({
    ...{ console, URL, AbortController, AbortSignal, MessageChannel, performance, queueMicrotask, structuredClone },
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
    external: { GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$2" },
    _richApiNativeBridge: bridge,
  });
  runInContext(`globalThis.window = globalThis.self = globalThis;${readFileSync(RUNTIME, "utf8")}`, page);
  // The runtime's loader polls for host scripts, which the functions do not need.
  stopTimers();
  runInContext(readFileSync(new URL("functions.js", DIST), "utf8"), page);

  let calls = 0;
  const event = (kind, id, body) => [1, kind, "", JSON.stringify(body), id];
  const send = (...entries) => deliver({ type: MESSAGE.event, message: { entries } });

  /** A call not yet sent: its two events, and the value or `{ error, message }` that the cell will get. */
  function prepare(name, args) {
    const id = ++calls;
    const { options } = metadata.functions.find((entry) => entry.id === name);
    const flags =
      (options.cancelable ? FLAG.cancelable : 0) | (metadata.allowErrorForDataTypeAny ? FLAG.errorsAsInput : 0);
    return {
      invoke: event(EVENT.invoke, id, [id, name, args, options.requiresAddress ? `Sheet1!A${id}` : null, flags]),
      cancel: event(EVENT.cancel, id, { invocationId: id }),
      result: new Promise((resolve) => unanswered.set(id, resolve)),
    };
  }

  return {
    metadata,
    prepare,
    send,
    call(name, ...args) {
      const { invoke, result } = prepare(name, args);
      send(invoke);
      return result;
    },
    async close() {
      stopTimers();
      await Promise.all([...threads].map((thread) => thread.terminate()));
    },
  };
}
