import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const SCRIPT = fileURLToPath(new URL("../../scripts/build.mjs", import.meta.url));
/** Each project's set-up loads this file afresh, in one process. */
const builds = (globalThis.builtForTests ??= new Map());

/** Brings a target's built files up to date, once a run. webpack's cache makes that quick when little has changed. */
export async function build(target: string) {
  if (!builds.has(target)) builds.set(target, promisify(execFile)(process.execPath, [SCRIPT, target]));
  await builds.get(target);
}
