// Holds the error bars to independent prices, and reports by kind of trade and by estimate:
//   npm run check:errors [-- --from SEED] [--share FRACTION] [--levels FILE] [KIND …]
// It fails unless 99% are inside their bars, none is outside three times its bar, and the median bar is within 30 times
// the miss. `--levels` writes each level that was judged as a line of JSON. It runs the source, so it needs no build.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { assemblyConstants } from "../../scripts/assembly.mjs";
import { seeds } from "../support/trades.js";
import { byEstimator, judgeLevels, priceByEstimator } from "./estimators.js";
import { judge, summarise } from "./judge.js";
import { KINDS } from "./kinds.js";

const options = {
  from: { type: "string", default: "100000" },
  share: { type: "string", default: "1" },
  levels: { type: "string" },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [from, share] = [Number(values.from), Number(values.share)];
const unknown = positionals.find((name) => !(name in KINDS));
if (unknown) throw new Error(`There is no kind "${unknown}". There are: ${Object.keys(KINDS).join("; ")}.`);
if (!Number.isInteger(from)) throw new Error(`--from must be a whole number, but is ${values.from}.`);
if (!(share > 0 && share < Infinity)) throw new Error(`--share must be a number above 0, but is ${values.share}.`);

for (const [name, source] of Object.entries(await assemblyConstants())) globalThis[name] = JSON.parse(source);

const [all, levels, table] = [[], [], {}];
for (const kind of positionals.length > 0 ? positionals : Object.keys(KINDS)) {
  const { count, draw, truth } = KINDS[kind];
  const verdicts = seeds(Math.ceil(count * share), from).map((seed) => {
    const trade = draw(seed);
    const [result, expected] = [priceByEstimator(trade), truth(trade, seed)];
    levels.push(...judgeLevels(result, expected).map((level) => ({ kind, seed, ...level })));
    const verdict = judge(result, expected);
    if (!(verdict.overshoot <= 1)) console.log(`${kind}, seed ${seed}: ${verdict.overshoot.toFixed(2)} bars out`);
    return verdict;
  });
  all.push(...verdicts);
  table[kind] = summarise(verdicts);
  console.log(kind, JSON.stringify(table[kind]));
}
const total = (table.all = summarise(all));
console.table(table);
console.log("Quantiles of miss / bar, by estimate, over all levels:");
console.table(byEstimator(levels));
if (values.levels) writeFileSync(values.levels, levels.map((level) => `${JSON.stringify(level)}\n`).join(""));
if (!(total.outside <= 0.01 * total.trades && total.worst <= 3 && total["median bar/miss"] <= 30)) process.exitCode = 1;
