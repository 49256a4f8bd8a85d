// Holds the error bars to independent prices, and reports by kind of trade and by estimate:
//   npm run check:errors [-- --from SEED] [--share FRACTION] [--levels FILE] [KIND …]
// It fails unless 99.9% are inside their bars, none is outside twice its bar, and the median bar is within 30 times
// the miss. `--levels` writes each level that was judged as a line of JSON. It runs the source, so it needs no build.
import { fork } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { byEstimator } from "./estimators.js";
import { summarise } from "./judge.js";
import { KINDS } from "./kinds.js";

const options = {
  from: { type: "string", default: "2000000" },
  share: { type: "string", default: "1" },
  levels: { type: "string" },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [from, share] = [Number(values.from), Number(values.share)];
const unknown = positionals.find((name) => !(name in KINDS));
if (unknown) throw new Error(`There is no kind "${unknown}". There are: ${Object.keys(KINDS).join("; ")}.`);
if (!Number.isInteger(from)) throw new Error(`--from must be a whole number, but is ${values.from}.`);
if (!(share > 0 && share < Infinity)) throw new Error(`--share must be a number above 0, but is ${values.share}.`);

const kinds = positionals.length > 0 ? positionals : Object.keys(KINDS);
const [waiting, samples] = [[...kinds], {}];

async function work() {
  const child = fork(new URL("sample.ts", import.meta.url), { serialization: "advanced" });
  child.on("exit", (code) => code === 0 || process.exit(1));
  await once(child, "message");
  for (let kind; (kind = waiting.shift());) {
    child.send({ kind, from, share });
    [samples[kind]] = await once(child, "message");
    console.log(kind, JSON.stringify(summarise(samples[kind].verdicts)));
  }
  child.disconnect();
}

await Promise.all(Array.from({ length: Math.min(kinds.length, availableParallelism()) }, work));
const table = Object.fromEntries(kinds.map((kind) => [kind, summarise(samples[kind].verdicts)]));
const levels = kinds.flatMap((kind) => samples[kind].levels);
const total = (table.all = summarise(kinds.flatMap((kind) => samples[kind].verdicts)));
console.table(table);
console.log("Quantiles of miss / bar, by estimate, over all levels:");
console.table(byEstimator(levels));
if (values.levels) writeFileSync(values.levels, levels.map((level) => `${JSON.stringify(level)}\n`).join(""));
if (!(total.outside <= 0.001 * total.trades && total.worst <= 2 && total["median bar/miss"] <= 30)) process.exitCode = 1;
