// How long ordinary trades wait at the default accuracy, on one thread. Each kind has a process of its own, so its first
// call is cold. Run it alone with `node bench/ordinary.mjs [--trades N] [--greeks] [PATTERN]` after `npm run build:library`.
import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";
import { ORDINARY } from "./support/ordinary-trades.mjs";
import { median, milliseconds } from "./support/timing.mjs";

const options = { trades: { type: "string", default: "3" }, greeks: { type: "boolean" }, kind: { type: "string" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });

function once(call) {
  const start = performance.now();
  return { ...call(), ms: performance.now() - start };
}

async function timeKind({ draw }) {
  const { greeks, price } = await import("../lib/index.js");
  const [cold, ...warm] = Array.from({ length: Number(values.trades) + 1 }, (_, seed) => once(() => price(draw(seed))));
  const runs = warm.map(({ ms, converged }) => ({ ms, converged }));
  const timesPrice = values.greeks ? once(() => greeks(draw(1))).ms / warm[0].ms : undefined;
  return { cold: cold.ms, runs, methods: [...new Set(warm.map(({ method }) => method))], timesPrice };
}

if (values.kind) {
  console.log(JSON.stringify(await timeKind(ORDINARY.find(({ name }) => name === values.kind))));
} else {
  const all = ORDINARY.filter(({ name }) => new RegExp(positionals[0] ?? "").test(name)).flatMap(({ name }) => {
    const output = execFileSync(process.execPath, [...process.argv.slice(1), "--kind", name]);
    const { cold, runs, methods, timesPrice } = JSON.parse(output);
    const [times, failed] = [runs.map(({ ms }) => ms), runs.filter(({ converged }) => !converged).length];
    const figures = [cold, median(times), Math.max(...times)].map(milliseconds);
    const more = [failed > 0 && `; ${failed} not converged`, timesPrice && `; Greeks ${timesPrice.toFixed(1)} times`];
    console.log(
      `${name}, by ${methods}: cold ${figures[0]}, median ${figures[1]}, most ${figures[2]} ms${more.filter(Boolean).join("")}`,
    );
    return runs;
  });
  const share = (holds) => `${((100 * all.filter(holds).length) / all.length).toFixed(1)}%`;
  const within = [1000, 3000].map((limit) => share(({ ms }) => ms <= limit));
  console.log(
    `${all.length} trades: ${share(({ converged }) => converged)} converged, ${within[0]} within 1 s, ${within[1]} within 3 s`,
  );
}
