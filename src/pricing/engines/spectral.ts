// Notes, and barriers that are watched on dates, by Fourier series in the log prices of up to three assets.
import { chainOf } from "../../engines/spectral/chain.js";
import { canKeepAll } from "../../engines/spectral/cost.js";
import { withShiftedBarrier } from "../../engines/adi/faces.js";
import { SpectralScheme, USUAL_LEVEL } from "../../engines/spectral/scheme.js";
import { expectedAt, type SpectralJob, type SpectralProblem } from "../../engines/spectral/solve.js";
import { isTangent } from "../../engines/spectral/tangents.js";
import { discountFactor } from "../../market/market.js";
import { attached } from "../../math/remembered.js";
import { sum } from "../../math/vectors.js";
import { WORK_LIMIT } from "../../methods/refine.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, eventsOf, isRainbow, type Redemption } from "../../products/product.js";
import { bumpedTrades, type Readings } from "../bumps.js";
import type { Engine, GreekRule, NoteOutcomes, OutcomeRule } from "../engine.js";
import { BASKETS, type Feature, LAW_AT_MATURITY } from "../features.js";
import { FORWARD } from "../stencils.js";

const GREEKS_AIM = 1e-3;
/** The cost of a pass back and forward with the derivatives, in passes back. */
const WITH_TANGENTS = 3;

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
  // With an issuer's call the series go as far as they can, unless the grids can take its dates as continuous.
  const hasRival = eventsOf(product, "issuerCall").length === 0 || withShiftedBarrier(product) !== product;
  return !affords(new SpectralScheme(trade), hasRival ? USUAL_LEVEL : 2);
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

/** One job gives every bumped price that it can from the derivatives. Each of the others is solved on the same layout. */
function* greekRules(trade: ResolvedTrade, scheme: SpectralScheme): Iterable<GreekRule> {
  const { trades, read } = bumpedTrades(trade, FORWARD, readingsOf(trade, scheme));
  const problem: SpectralProblem = { kernel: "spectral", trades };
  const places = trades.map((_, place) => place).slice(1);
  // The second differences of bumped spots are past a first order.
  const near = places.filter(
    (place) => trades[place].market.spots === trade.market.spots && isTangent(scheme.chain, chainOf(trades[place])),
  );
  for (let level = Math.max(1, scheme.level - 1); ; level++) {
    const job = scheme.jobOf(level);
    if (!job) return;
    const tangents = canKeepAll(scheme.chain, job.layout) ? near : [];
    const solved = places.filter((place) => !tangents.includes(place));
    yield {
      problem,
      jobs: [
        { ...job, tangents, cost: (tangents.length > 0 ? WITH_TANGENTS : 1) * job.cost },
        ...solved.map((place) => ({ ...job, trade: place })),
      ],
      aim: GREEKS_AIM,
      read([sums, ...others]) {
        const prices = [sums[0]];
        tangents.forEach((place, k) => (prices[place] = sums[sums.length - tangents.length + k]));
        solved.forEach((place, k) => (prices[place] = others[k][0]));
        return read(prices, sums);
      },
    };
  }
}

function outcomes({ product, market }: ResolvedTrade, scheme: SpectralScheme): OutcomeRule {
  const { layout, cost } = scheme.jobOf(Math.max(1, scheme.level)) as SpectralJob;
  const job: SpectralJob = { layout, trade: 0, cost: 2 * cost, isForward: true };
  const { principal, paymentTime } = product.payoff as Redemption;
  const { stages } = scheme.chain;
  const read = ([values]: readonly (readonly number[])[]): NoteOutcomes => ({
    dates: stages.flatMap(({ date, callPrice = 0 }, k) => {
      if (!date.observation && !date.issuerCall && !date.isMaturity) return [];
      const { cash, sloped, payment, coupon, call, called } = expectedAt(values, k);
      return {
        time: (date.observation ?? date.issuerCall ?? date).time,
        couponChance: coupon,
        callChance: call + called,
        payment: Math.max(0, payment + called * principal + sloped / discountFactor(market, paymentTime)),
        value: Math.max(0, cash + called * callPrice + sloped),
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
  *schemes(trade) {
    yield new SpectralScheme(trade);
  },

  greekRules,
  outcomes,
};
