// The engine's kernel.
import { sum } from "../../math/vectors.js";
import type { Job, Problem } from "../../methods/computation.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { priceAndSlopes, rollBack } from "./backward.js";
import { type Chain, chainOf } from "./chain.js";
import { meanOf, rollForward } from "./forward.js";
import type { Layout } from "./layout.js";
import { withTangents } from "./tangents.js";

export interface SpectralProblem extends Problem {
  readonly kernel: "spectral";
  /** The trade, and then any bumped ones. */
  readonly trades: readonly ResolvedTrade[];
}

/**
 * It gives a trade's price and slopes. A layout serves any trade with the same dates, so a bumped one is solved on the same
 * harmonics.
 */
export interface SpectralJob extends Job {
  readonly layout: Layout;
  /** Its place in `trades`. */
  readonly trade: number;
  /** The places of trades whose prices follow, to first order. */
  readonly tangents?: readonly number[];
  /** Whether it gives `expectedAt` each date instead. */
  readonly isForward?: boolean;
}

const MEANS = ["cash", "payment", "coupon", "call", "loss"] as const;

function expectations(chain: Chain, layout: Layout): number[] {
  const values = layout.some(({ grid }) => grid) ? rollBack(chain, layout, (k) => !!layout[k - 1]?.grid) : [];
  return rollForward(chain, layout, values).flatMap((arrivals, k) => [
    ...MEANS.map((name) => meanOf(arrivals, (f, p) => chain.stages[k].fields[f].pieces[p][name])),
    sum(arrivals.sloped),
    arrivals.called,
  ]);
}

/** The means of one stage's flows, and the value of its slopes and the chance of the issuer's call, which they leave out. */
export function expectedAt(values: readonly number[], stage: number) {
  const count = MEANS.length + 2;
  const [cash, payment, coupon, call, loss, sloped, called] = values.slice(stage * count, (stage + 1) * count);
  return { cash, payment, coupon, call, loss, sloped, called };
}

export function solveSpectral({ trades }: SpectralProblem, jobs: readonly SpectralJob[]): number[][] {
  return jobs.map(({ layout, trade, tangents = [], isForward }) => {
    const chain = chainOf(trades[trade]);
    if (isForward) return expectations(chain, layout);
    if (tangents.length === 0) return priceAndSlopes(chain, rollBack(chain, layout));
    return withTangents(
      chain,
      layout,
      tangents.map((place) => chainOf(trades[place])),
    );
  });
}
