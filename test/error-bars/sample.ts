// A process of `npm run check:errors`. It is sent a kind, and answers with the verdicts on its trades and their levels.
import { assemblyConstants } from "../../scripts/assembly.mjs";
import { seeds } from "../support/trades.js";
import { judgeLevels, priceByEstimator } from "./estimators.js";
import { judge } from "./judge.js";
import { KINDS } from "./kinds.js";

for (const [name, source] of Object.entries(await assemblyConstants())) globalThis[name] = JSON.parse(source);

process.on("message", ({ kind, from, share }) => {
  const { count, draw, truth } = KINDS[kind];
  const levels = [];
  const verdicts = seeds(Math.ceil(count * share), from).map((seed) => {
    const trade = draw(seed);
    const [result, expected] = [priceByEstimator(trade), truth(trade, seed)];
    levels.push(...judgeLevels(result, expected).map((level) => ({ kind, seed, ...level })));
    const verdict = judge(result, expected);
    if (!(verdict.overshoot <= 1)) console.log(`${kind}, seed ${seed}: ${verdict.overshoot.toFixed(2)} bars out`);
    return verdict;
  });
  process.send({ verdicts, levels });
});
process.send("ready");
