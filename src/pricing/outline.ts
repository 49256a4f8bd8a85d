// A trade's market and a note's schedule as they were read, sampled for drawing. Nothing is solved.
import { type Curve, meanOver } from "../market/curve.js";
import { breakTimes, discountFactor, type Dividend, forward } from "../market/market.js";
import type { ResolvedTrade } from "../models/resolved-trade.js";
import { underlyingValue } from "../products/payoff.js";
import { eventsOf, type Observation } from "../products/product.js";
import { Calendar } from "../terms/calendar.js";
import { resolve } from "../terms/resolve.js";
import type { TermName } from "../terms/terms.js";
import type { Trade } from "../terms/trade.js";
import { validate } from "../terms/validate.js";

/** A curve at each of the outline's times. */
export interface Sampled {
  /** From today: the zero rate, or the implied volatility. */
  readonly mean: readonly number[];
  readonly forward: readonly number[];
}

export interface AssetOutline {
  readonly spot: number;
  readonly forwards: readonly number[];
  /** The cash dividends that count. */
  readonly dividends: readonly Dividend[];
  /** Absent if it is flat. */
  readonly vol?: Sampled;
}

/** Levels are shares of the initial spots. */
export interface NoteOutline {
  /** The underlying today. */
  readonly level: number;
  readonly strike: number;
  readonly observations: readonly Observation[];
  readonly callTimes: readonly number[];
  readonly isKnockedIn: boolean;
  /** Absent if it can no longer be met. It has no times if it is watched continuously. */
  readonly knockIn?: { readonly level: number; readonly times?: readonly number[] };
}

export interface Outline {
  /** The valuation date, in days since 1970. */
  readonly today?: number;
  readonly maturity: number;
  readonly discountFactor: number;
  /** From 0 to maturity. A time at which something may jump comes twice: for before it, and for after. */
  readonly times: readonly number[];
  /** Absent if it is flat. */
  readonly rate?: Sampled;
  /** The first few. */
  readonly assets: readonly AssetOutline[];
  readonly note?: NoteOutline;
}

const MOST_ASSETS = 6;
const STEPS = 60;

function noteOutline({ product, market }: ResolvedTrade): NoteOutline {
  const barriers = eventsOf(product, "knockIn");
  const first = barriers.at(0);
  return {
    level: underlyingValue(product.underlying, market.spots),
    strike: product.payoff.strike,
    observations: eventsOf(product, "observation"),
    callTimes: eventsOf(product, "issuerCall").map(({ time }) => time),
    isKnockedIn: product.state?.isKnockedIn ?? false,
    knockIn: first && { level: first.level, times: first.isContinuous ? undefined : barriers.map(({ time }) => time) },
  };
}

/** @param input with each term under its own name */
export function outline(input: Trade): Outline {
  const terms = validate(input);
  const trade = resolve(terms);
  const { market, product } = trade;
  const { maturity } = product;
  const { today } = new Calendar(new Map(Object.entries(input) as [TermName, unknown][]));
  const ends = breakTimes(market, maturity);
  const samples = ends.slice(1).flatMap((to, k) => {
    const from = ends[k];
    const steps = Math.ceil((STEPS * (to - from)) / maturity);
    const timeAt = (n: number) => (n === steps ? to : from + ((to - from) * n) / steps);
    return Array.from({ length: steps + 1 }, (_, n) => ({ time: timeAt(n), from, to, isCum: n === steps }));
  });
  // A dividend on the last day is out of the price that is settled on.
  samples.push({ time: maturity, from: ends.at(-2) ?? 0, to: maturity, isCum: false });
  const sampled = (curve: Curve, power: 1 | 2) =>
    typeof curve === "number"
      ? undefined
      : {
          mean: samples.map(({ time, to }) => meanOver(curve, 0, time || to, power)),
          forward: samples.map(({ from, to }) => meanOver(curve, from, to, power)),
        };
  return {
    today: today === undefined ? undefined : today + (terms.days ?? 0),
    maturity,
    discountFactor: discountFactor(market, maturity),
    times: samples.map(({ time }) => time),
    rate: sampled(market.rate, 1),
    assets: market.spots.slice(0, MOST_ASSETS).map((spot, i) => ({
      spot,
      forwards: samples.map(({ time, isCum }) => forward(market, i, time, isCum)),
      dividends: market.cashDividends?.schedules[i] ?? [],
      vol: sampled(market.vols[i], 2),
    })),
    note: product.payoff.kind === "note" ? noteOutline(trade) : undefined,
  };
}
