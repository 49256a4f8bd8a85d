// The loop of ./heston.ts over a block of paths. ../simd/assembly/heston.ts has the same operations in the same order.
import type { Floats } from "../simd/floats.js";
import { shockAt, shockPlace } from "./variance-step.js";

/** All but the first two are blocks, with a column for each asset. */
export interface HestonWalk {
  readonly d: number;
  /** For each step and asset, `NUMBERS` of them, in the order in which the loop names them. */
  readonly numbers: Floats;
  /** From `shockTable`. */
  readonly shocks: Floats;
  /** As in the motions' `Blocks`. */
  readonly prices: Floats;
  readonly variances: Floats;
  readonly apart: Floats;
  /** One row: today's variances, and room for as many. */
  readonly starts: Floats;
  readonly states: Floats;
  /** The results, as in a `Path`. But `logs` have the drawn z in them, and `gathered` is the square of `deviations`. */
  readonly logs: Floats;
  readonly lifts: Floats;
  readonly gathered: Floats;
}

const NUMBERS = 13;

/**
 * Where the variance is near 0 the share that is exchanged grows as ψ (1 + `STEEPENING` ψ)/32, and levels off. Any such
 * numbers converge. These gave the least bias on baskets with ξ from 0.3 to 0.8.
 */
const STEEPENING = 0.4;
export const MOST_EXCHANGED = 2;

export function hestonWalk(walk: HestonWalk): void {
  const { d, numbers, shocks, prices, variances, apart, starts, states, logs, lifts, gathered } = walk;
  const [next, lanes] = [states.length, states.length / d];
  states.set(starts);
  for (let entry = 0, at = 0; at < gathered.length; entry++) {
    const [kept, pulled, noise, least, decay, gain, perRoot, rho, rest, rate, overlaps, lift, liftApart] =
      numbers.subarray(NUMBERS * entry, NUMBERS * (entry + 1));
    for (let lane = 0, state = (entry % d) * lanes; lane < lanes; lane++, at++, state++) {
      const v = states[state], held = v * kept, mean = held + pulled; // prettier-ignore
      const deviation = Math.sqrt(noise * (held + 0.5 * pulled));
      const shock = shockAt(shocks, shockPlace(mean, deviation), variances[at] * perRoot);
      const expected = least + v * decay, square = deviation * deviation, level = mean * mean; // prettier-ignore
      const rising = square * (level + STEEPENING * square);
      const weight = (rate * rising) / (32 * (level * level) + rising / MOST_EXCHANGED + 1e-300);
      const variance = (gathered[at] = Math.max(0, expected + gain * (deviation * shock)));
      const vol = Math.sqrt((variance * rest) / (rest + weight * (overlaps + weight))) * perRoot;
      const move = vol * (prices[at] - rho * variances[at] + weight * apart[at]);
      logs[at + next] = logs[at] + (rho * Math.sqrt(expected) * shock - 0.5 * variance + move);
      lifts[at + next] = lifts[at] + vol * (lift + weight * liftApart);
      states[state] = Math.max(0, mean + deviation * shock);
    }
  }
}
