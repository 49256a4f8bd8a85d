// Holds the error bars to independent prices: `npm run calibrate [-- --from SEED] [--share FRACTION] [KIND …]`. It fails
// unless 99% are inside their bars, none is outside three times its bar, and the median bar is within 30 times the miss.
import { parseArgs } from "node:util";
import { createPool } from "../../lib/index.js";
import { seeds } from "../support/trades.js";
import { judge, summarise } from "./judge.js";
import { KINDS } from "./kinds.js";

const options = { from: { type: "string", default: "100000" }, share: { type: "string", default: "1" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const unknown = positionals.find((name) => !(name in KINDS));
if (unknown) throw new Error(`There is no kind "${unknown}". There are: ${Object.keys(KINDS).join("; ")}.`);

const pool = createPool();
const [all, table] = [[], {}];
for (const name of positionals.length > 0 ? positionals : Object.keys(KINDS)) {
  const { count, draw, truth } = KINDS[name];
  const verdicts = await Promise.all(
    seeds(Math.ceil(count * Number(values.share)), Number(values.from)).map(async (seed) => {
      const trade = draw(seed);
      const verdict = judge(await pool.price(trade), truth(trade, seed));
      if (!(verdict.overshoot <= 1)) console.log(`${name}, seed ${seed}: ${verdict.overshoot.toFixed(2)} bars out`);
      return verdict;
    }),
  );
  all.push(...verdicts);
  table[name] = summarise(verdicts);
  console.log(name, JSON.stringify(table[name]));
}
await pool.close();
const total = (table.all = summarise(all));
console.table(table);
if (!(total.outside <= 0.01 * total.trades && total.worst <= 3 && total["median bar/miss"] <= 30)) process.exitCode = 1;
