// What the benchmarks share: the reference trades, and one way of timing.
import { readdirSync, readFileSync } from "node:fs";

const FIXTURES = new URL("../../test/fixtures/", import.meta.url);
/** The optimising compiler needs this long to settle on an early exercise price. */
const WARM_MS = 2000;
const MEASURE_MS = 1000;

/** The reference case with this id: `{ trade, price, error }`. */
export function reference(id) {
  const files = readdirSync(FIXTURES).filter((name) => name.endsWith(".json") && name !== "greeks.json");
  const cases = files.flatMap((name) => JSON.parse(readFileSync(new URL(name, FIXTURES), "utf8")));
  const found = cases.find((entry) => entry.id === id && entry.price !== undefined);
  if (!found) throw new Error(`There is no reference case ${id}.`);
  return found;
}

/** The median time of warm calls: at least three, and as many as fit in a second. */
export function timed(call) {
  let result = call();
  for (const end = performance.now() + WARM_MS; performance.now() < end;) call();
  const times = [];
  for (const end = performance.now() + MEASURE_MS; times.length < 3 || performance.now() < end;) {
    const start = performance.now();
    result = call();
    times.push(performance.now() - start);
  }
  return { result, ms: median(times), calls: times.length };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const milliseconds = (ms) => Number(ms.toPrecision(3));
export const share = (amount, notional) => (amount / notional).toExponential(1);

/** Times a peer and this library in turns, since a machine's speed drifts. It gives the turn with the median ratio. */
export function inTurns(askPeer, call, turns = 5) {
  const all = Array.from({ length: turns }, () => ({ theirs: askPeer(), ...timed(call) }));
  return all.sort((a, b) => a.theirs.ms / a.ms - b.theirs.ms / b.ms)[turns >> 1];
}
