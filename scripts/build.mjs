// node scripts/build.mjs [library] [addin] [workbench] [--url https://example.com/sgpricer/]
import { execFile } from "node:child_process";
import { chmodSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { parseArgs, promisify } from "node:util";
import lockfile from "proper-lockfile";
import webpack from "webpack";
import { TARGETS } from "../webpack.config.js";
import { hostingUrl } from "./manifest.mjs";

const root = resolve(import.meta.dirname, "..");

async function bundle(configs) {
  const compiler = webpack(configs);
  const stats = await promisify(compiler.run).call(compiler);
  await promisify(compiler.close).call(compiler);
  const problems = stats.toString("errors-warnings");
  if (stats.hasErrors()) throw new Error(problems);
  if (stats.hasWarnings()) console.warn(problems);
}

async function declareTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  await promisify(execFile)(process.execPath, [tsc, "-p", "tsconfig.lib.json"], { cwd: root }).catch((failure) => {
    throw new Error(failure.stdout || failure.message);
  });
}

/** Two builds of one target would write the same files, so the second waits. */
function lock(target) {
  const folder = resolve(root, "node_modules/.cache");
  mkdirSync(folder, { recursive: true });
  return lockfile.lock(resolve(folder, target), {
    realpath: false,
    // Bundling Univer can hold the event loop, and so the lock's heartbeat, for most of a minute.
    stale: 90_000,
    retries: { retries: 2400, factor: 1, minTimeout: 250 },
  });
}

async function build(target, options) {
  const release = await lock(target);
  const start = performance.now();
  try {
    await Promise.all([bundle(TARGETS[target](options)), target === "library" && declareTypes()]);
    if (target === "library") chmodSync(resolve(root, "lib/cli.js"), 0o755);
  } finally {
    await release();
  }
  console.log(`Built the ${target} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
}

try {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { url: { type: "string" } } });
  const names = Object.keys(TARGETS);
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new Error(`target: must be one of ${names.join(", ")}, but is "${unknown}".`);
  const options = values.url === undefined ? {} : { url: hostingUrl(values.url) };
  for (const target of positionals.length ? positionals : names) await build(target, options);
} catch (failure) {
  console.error(failure.message);
  process.exitCode = 1;
}
