// Excel's side of Microsoft's custom-functions runtime. The protocol is private, and is that of @microsoft/office-js
// 1.1.110.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export const DIST = new URL("../../dist/", import.meta.url);

export function readRuntime() {
  return readFileSync(
    createRequire(import.meta.url).resolve("@microsoft/office-js/dist/custom-functions-runtime.js"),
    "utf8",
  );
}

export function readMetadata() {
  return JSON.parse(readFileSync(new URL("functions.json", DIST), "utf8"));
}

/** Gives a page what the runtime looks for in its host. It uses nothing from outside, so that a browser can run it. */
export function excelSide(page, metadata) {
  const MESSAGE = { response: 2, event: 3 };
  const EVENT = { invoke: 1000, cancel: 1001 };
  const FLAG = { cancelable: 1, errorsAsInput: 4 };
  const ERRORS = { 1: "#N/A", 7: "#VALUE!" };
  const unanswered = new Map();
  let calls = 0;

  const bridge = {
    sendMessageToHost(text) {
      const { id, message } = JSON.parse(text);
      const { Actions } = typeof message.body === "string" ? JSON.parse(message.body) : message.body;
      const results = Actions.flatMap((a) =>
        a.Name === "SetInvocationArrayResults" ? a.ArgumentInfo.Arguments[0] : [],
      );
      for (const [call, succeeded, value, code] of results) {
        unanswered.get(call)?.(succeeded ? value : { error: ERRORS[code] ?? code, message: value });
        unanswered.delete(call);
      }
      const reply = { statusCode: 200, headers: {}, body: '{"Results":[]}' };
      page.setTimeout(() => bridge.onMessageFromHost(JSON.stringify({ id, type: MESSAGE.response, message: reply })));
    },
  };
  page._richApiNativeBridge = bridge;
  page.external = { GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$2" };

  const event = (kind, id, body) => [1, kind, "", JSON.stringify(body), id];

  /** Puts events into one message, and gives the function that delivers it. */
  function post(entries) {
    const text = JSON.stringify({ type: MESSAGE.event, message: { entries } });
    return () => bridge.onMessageFromHost(text);
  }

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
    prepare,
    post,
    send: (...entries) => post(entries)(),
    call(name, ...args) {
      const { invoke, result } = prepare(name, args);
      post([invoke])();
      return result;
    },
  };
}
