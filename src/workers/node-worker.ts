// The entry of a worker thread in Node.
import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import { numerics } from "./numerics.js";
import { createService } from "./service.js";

if (!parentPort) throw new Error("This file is the entry of a worker thread. Use createPool().");
expose(createService(numerics), nodeEndpoint(parentPort));
