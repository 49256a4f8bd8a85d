// The entry of a Web Worker.
import { expose } from "comlink";
import { holdLivenessLock } from "./liveness-lock.js";
import { numerics } from "./numerics.js";
import { createService } from "./service.js";

expose(createService(numerics, holdLivenessLock()));
