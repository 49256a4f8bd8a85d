// The entry of a Web Worker.
import { expose } from "comlink";
import { holdLifeLock } from "./life-lock.js";
import { numerics } from "./numerics.js";
import { createService } from "./service.js";

expose(createService(numerics, holdLifeLock()));
