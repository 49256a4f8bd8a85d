// Runs a script built for a Web Worker inside a Node worker thread, by giving it that scope's globals.
import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";

function importScripts(...urls) {
  for (const url of urls) runInThisContext(readFileSync(new URL(url, workerData), "utf8"), { filename: url });
}

Object.assign(globalThis, {
  self: globalThis,
  location: new URL(workerData),
  importScripts,
  postMessage: (message, transfer) => parentPort.postMessage(message, transfer),
  addEventListener: (type, listener) => parentPort.addEventListener(type, listener),
  removeEventListener: (type, listener) => parentPort.removeEventListener(type, listener),
});
importScripts(workerData);
