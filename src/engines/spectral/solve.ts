// The engine's kernel.
import type { Job, Problem } from "../../methods/computation.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { priceAndSlopes } from "./backward.js";
import { chainOf } from "./chain.js";
import { type Expected, rollForward } from "./forward.js";
import type { Layout } from "./layout.js";
import { FLOWS } from "./rules.js";

export interface SpectralProblem extends Problem {
  readonly kernel: "spectral";
  readonly trade: ResolvedTrade;
}

/** A layout serves any trade with the same dates, so a bumped trade is solved on the same harmonics. */
export interface SpectralJob extends Job {
  readonly layout: Layout;
  /** Whether it gives each date's expected flows, in place of the price and its slopes. */
  readonly isForward?: boolean;
}

const NAMES = [...FLOWS, "issuerCall"] as const;

export function solveSpectral({ trade }: SpectralProblem, jobs: readonly SpectralJob[]): number[][] {
  const chain = chainOf(trade);
  return jobs.map(({ layout, isForward }) =>
    isForward
      ? rollForward(chain, layout).flatMap((date) => NAMES.map((name) => date[name]))
      : priceAndSlopes(chain, layout),
  );
}

/** One stage's part of a forward job's values. */
export function expectedAt(values: readonly number[], stage: number): Expected {
  return Object.fromEntries(NAMES.map((name, n) => [name, values[stage * NAMES.length + n]])) as Record<
    keyof Expected,
    number
  >;
}
