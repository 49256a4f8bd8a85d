// Notes, and barriers that are watched on dates, by Fourier series in the log prices of up to three assets.
import { SpectralScheme, USUAL_LEVEL } from "../../engines/spectral/scheme.js";
import { expectedAt, type SpectralJob, type SpectralProblem } from "../../engines/spectral/solve.js";
import { discountFactor } from "../../market/market.js";
import { attached } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, eventsOf, isRainbow, type Redemption } from "../../products/product.js";
import { PricingError } from "../../trade/errors.js";
import { bumpedRule, type Readings } from "../bumps.js";
import type { Engine, GreekRule, NoteOutcomes, OutcomeRule } from "../engine.js";
import { BASKETS, type Feature, LAW_AT_MATURITY } from "../features.js";
import { FORWARD } from "../stencils.js";

const GREEKS_AIM = 3e-3;

const COMMON: readonly Feature[] = ["blackscholes", "best", "worst", "knockIn", "onDates", ...LAW_AT_MATURITY];
const CONTRACTS: readonly (readonly Feature[])[] = [
  ["note", "issuerCall"],
  ["digital", "knockOut", "rebate"],
];

/** Whether the levels up to this one are within the work limit. */
function affords(scheme: SpectralScheme, level: number): boolean {
  return sum(Array.from({ length: level }, (_, k) => scheme.jobOf(level - k)?.cost ?? Infinity)) <= WORK_LIMIT;
}

const declines = attached((trade: ResolvedTrade): boolean => {
  const { product } = trade;
  const { kind, weights } = product.underlying;
  const barrier = barrierOf(product);
  if (barrier ? barrier.isContinuous : product.payoff.kind !== "note") return true;
  if (product.maturity === 0 || weights.some((weight) => (isRainbow(kind) ? weight <= 0 : weight === 0))) return true;
  // No other engine takes an issuer's call, so the series go as far as they can.
  return eventsOf(product, "issuerCall").length === 0 && !affords(new SpectralScheme(trade), USUAL_LEVEL);
});

/**
 * Delta and gamma, from the derivatives by the logarithms of the lognormal parts. Under proportional dividends a spot
 * also changes the share that each of them takes, so there it is bumped.
 */
function readingsOf({ market }: ResolvedTrade, { chain }: SpectralScheme): Readings {
  if (market.cashDividends?.model === "proportional") return {};
  const parts = chain.start.map(Math.exp);
  const second = (sums: readonly number[], i: number, j: number) =>
    sums[1 + parts.length * (1 + Math.min(i, j)) + Math.max(i, j)] - (i === j ? sums[1 + i] : 0);
  return {
    byTerm: { spots: (sums) => parts.map((part, i) => sums[1 + i] / part) },
    gamma: (sums) => parts.map((one, i) => parts.map((other, j) => second(sums, i, j) / (one * other))),
  };
}

function* greekRules(trade: ResolvedTrade, scheme: SpectralScheme): Iterable<GreekRule> {
  const problemOf = (bumped: ResolvedTrade): SpectralProblem => ({ kernel: "spectral", trade: bumped });
  const readings = readingsOf(trade, scheme);
  // One asset is cheap, and its Greeks are as fine as its price. Each bump on several costs too much for that.
  const isAsFine = trade.market.spots.length === 1 || trade.settings.level !== undefined;
  for (let level = Math.max(1, scheme.level - (isAsFine ? 1 : 2)); ; level++) {
    const job = scheme.jobOf(level);
    if (!job) return;
    yield bumpedRule(
      trade,
      { problem: scheme.problem, jobs: [job], weights: [1] },
      problemOf,
      GREEKS_AIM,
      readings,
      FORWARD,
    );
  }
}

function outcomes({ product, market }: ResolvedTrade, scheme: SpectralScheme): OutcomeRule {
  const { layout, cost } = scheme.jobOf(Math.max(1, scheme.level)) as SpectralJob;
  const job: SpectralJob = { layout, cost: 2 * cost, isForward: true };
  const { principal, paymentTime } = product.payoff as Redemption;
  const { stages } = scheme.chain;
  const read = ([values]: readonly (readonly number[])[]): NoteOutcomes => ({
    dates: stages.flatMap(({ date, callPrice = 0 }, k) => {
      if (!date.observation && !date.issuerCall && !date.isMaturity) return [];
      const { cash, slope, payment, coupon, call, issuerCall } = expectedAt(values, k);
      return {
        time: (date.observation ?? date.issuerCall ?? date).time,
        couponChance: coupon,
        callChance: call + issuerCall,
        payment: Math.max(0, payment + issuerCall * principal + slope / discountFactor(market, paymentTime)),
        value: Math.max(0, cash + issuerCall * callPrice + slope),
      };
    }),
    lossChance: expectedAt(values, stages.length - 1).loss,
  });
  return { problem: scheme.problem, jobs: [job], read };
}

export const SPECTRAL: Engine<SpectralScheme> = {
  title: "Fourier series",
  method: "spectral",
  offers: CONTRACTS.flatMap((contract) => [
    { features: [...COMMON, ...contract], assets: 3 },
    { features: [...COMMON, ...contract, ...BASKETS, "scale"], assets: 1 },
  ]),
  declines,
  settlesFor: () => 1e-4,

  *schemes(trade) {
    const scheme = new SpectralScheme(trade);
    if (!affords(scheme, 2)) {
      throw new PricingError(
        "callTimes",
        "an issuer's call is past the work limit for this note. It needs some volatility in every asset and period, " +
          "correlations short of ±1, and on several assets dates that are not too close together.",
      );
    }
    yield scheme;
  },

  greekRules,
  outcomes,
};
