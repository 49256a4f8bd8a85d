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

/**
 * Gives a page what the runtime looks for in its host, and is no kinder than Excel: it obeys the metadata, and takes
 * only the results that Excel takes. It uses nothing from outside, so that a browser can run it.
 */
export function excelSide(page, metadata) {
  const MESSAGE = { response: 2, event: 3 };
  const EVENT = { invoke: 1000, cancel: 1001 };
  const FLAG = { cancelable: 1, errorsAsInput: 4, dataTypes: 8 };
  const MOST = { batchBytes: 5e6, text: 32_767 };
  const ERRORS = { 1: "#N/A", 7: "#VALUE!" };
  const unanswered = new Map();
  let calls = 0;
  let replyMs = 0;

  const isRectangle = (rows) => rows[0]?.length > 0 && rows.every((row) => row?.length === rows[0].length);

  /** Why Excel would not show a result as it was meant. */
  function faultOf(value, { dimensionality }) {
    if (dimensionality !== "matrix") return Array.isArray(value) && "a table where one value was declared";
    if (!Array.isArray(value) || !isRectangle(value)) return "not a rectangle";
    const isBad = (cell) => cell === null || cell.length > MOST.text;
    return value.some((row) => row.some(isBad)) && "a cell is null, which shows as 0, or holds too much text";
  }

  const bridge = {
    sendMessageToHost(text) {
      const { id, message } = JSON.parse(text);
      const { Actions } = typeof message.body === "string" ? JSON.parse(message.body) : message.body;
      const results = Actions.flatMap((a) =>
        a.Name === "SetInvocationArrayResults" ? a.ArgumentInfo.Arguments[0] : [],
      );
      const isTooLarge = new TextEncoder().encode(text).length > MOST.batchBytes;
      for (const [call, succeeded, value, code] of results) {
        const { resolve, declared } = unanswered.get(call) ?? {};
        const fault =
          declared && (isTooLarge ? "the batch is over 5 MB" : succeeded && faultOf(value, declared.result));
        if (fault) resolve({ error: "not shown", message: fault });
        else resolve?.(succeeded ? value : { error: ERRORS[code] ?? code, message: value });
        unanswered.delete(call);
      }
      const reply = { statusCode: 200, headers: {}, body: '{"Results":[]}' };
      page.setTimeout(
        () => bridge.onMessageFromHost(JSON.stringify({ id, type: MESSAGE.response, message: reply })),
        replyMs,
      );
    },
  };
  page._richApiNativeBridge = bridge;
  page.external = { GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$2" };

  const event = (kind, id, body) => [1, kind, "", JSON.stringify(body), id];

  /** Puts events into one message, and gives the function that delivers it. */
  function post(entries) {
    const text = JSON.stringify({ type: MESSAGE.event, message: { entries: entries.filter(Boolean) } });
    return () => bridge.onMessageFromHost(text);
  }

  /** The error that an object is to a host or an add-in without data types, if it is one. */
  const errorOf = (cell) => cell.code ?? ([cell.type, cell.basicType].includes("Error") ? cell.basicValue : undefined);

  /** One cell on the wire. Throws `{ error }` where the formula fails before the function runs. */
  function encode(cell, hasDataTypes) {
    if (typeof cell === "number" && !Number.isFinite(cell)) throw new Error(`No cell holds ${cell}.`);
    if (typeof cell !== "object" || cell === null) return cell;
    const error = errorOf(cell);
    const isError = cell.code !== undefined || cell.type === "Error" || (error && !hasDataTypes);
    if (isError && !metadata.allowErrorForDataTypeAny) throw { error };
    if (!hasDataTypes) return isError ? { type: "CustomFunctionError", code: error } : cell.basicValue;
    return { value: JSON.stringify(cell.code ? { type: "Error", basicType: "Error", basicValue: error } : cell) };
  }

  /** Every parameter gets an argument: null if it was left out, and otherwise a rectangle, also for one cell. */
  function bind({ id, parameters }, args, hasDataTypes) {
    if (args.length > parameters.length) throw new Error(`Excel takes no ${args.length} arguments for ${id}.`);
    return parameters.map(({ name, type, dimensionality, optional, repeating }, i) => {
      if (type !== "any" || dimensionality !== "matrix") throw new Error(`Excel converts ${name}; this host cannot.`);
      if (i >= args.length && !optional && !repeating) throw new Error(`Excel takes no ${id} without ${name}.`);
      const range = (given = null) => {
        const rows = given === null || Array.isArray(given) ? given : [[given]];
        if (rows && !isRectangle(rows)) throw new Error(`${name} is no range.`);
        return rows && rows.map((row) => row.map((cell) => encode(cell, hasDataTypes)));
      };
      return repeating ? (args[i] ?? []).map(range) : range(args[i]);
    });
  }

  /**
   * A call not yet sent: its two events, and the value or `{ error, message }` that the cell will get.
   * @param dataTypes false for a build of Excel that has none
   * @param asGiven sends the arguments unchanged, as a host with older metadata might
   */
  function prepare(name, args, { dataTypes = true, asGiven = false } = {}) {
    const id = ++calls;
    const declared = metadata.functions.find((entry) => entry.id === name);
    const { cancelable, requiresAddress } = declared.options;
    const hasDataTypes = dataTypes && metadata.allowCustomDataForDataTypeAny;
    const flags =
      (cancelable ? FLAG.cancelable : 0) |
      (metadata.allowErrorForDataTypeAny ? FLAG.errorsAsInput : 0) |
      (hasDataTypes ? FLAG.dataTypes : 0);
    try {
      const sent = asGiven ? args : bind(declared, args, hasDataTypes);
      return {
        invoke: event(EVENT.invoke, id, [id, name, sent, requiresAddress ? `Sheet1!A${id}` : null, flags]),
        cancel: event(EVENT.cancel, id, { invocationId: id }),
        result: new Promise((resolve) => unanswered.set(id, { resolve, declared })),
      };
    } catch (failure) {
      if (!failure.error) throw failure;
      return { result: Promise.resolve(failure) };
    }
  }

  function callOn(host, name, ...args) {
    const { invoke, result } = prepare(name, args, host);
    post([invoke])();
    return result;
  }

  return {
    prepare,
    post,
    send: (...entries) => post(entries)(),
    callOn,
    call: (name, ...args) => callOn({}, name, ...args),
    /** Makes Excel take this long over each batch of results. */
    replyAfter: (ms) => void (replyMs = ms),
  };
}
