// A trade as a chain of dates. Before each date the contract is worth one of a few functions of the log prices, its
// fields. Between two levels of the marker each is some cash plus a combination of the next date's fields.
import { discountFactor, escrow, flatBetween, logDrift, type Market, riskySpot } from "../../market/market.js";
import { integral } from "../../market/curve.js";
import { attached } from "../../math/remembered.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Move } from "./diffusion.js";
import {
  datesOf,
  type EventDate,
  type Flows,
  levelsOf,
  type Marker,
  markerOf,
  outcomeAt,
  type State,
} from "./rules.js";

export interface Claim extends Flows {
  /** Of the next date's fields. */
  readonly weights: number[];
}

/** A claim that holds where every log price is past its edge, on the marker's side. Without edges it holds everywhere. */
export interface Piece extends Claim {
  readonly edges?: readonly number[];
}

export interface Field {
  /** Their sum is the field, but for the slopes. */
  readonly pieces: readonly Piece[];
  /** The field has slope × underlying more where the marker's logarithm is between two ends. Only maturity has any. */
  readonly slopes: readonly { readonly from: number; readonly to: number; readonly slope: number }[];
}

export interface Stage {
  readonly date: EventDate;
  /** From the date before. */
  readonly move: Move;
  readonly fields: readonly Field[];
  /** The issuer caps the next date's fields at this. */
  readonly callPrice?: number;
}

export interface Chain {
  readonly marker: Marker;
  /** The logarithms of the assets' lognormal parts today. */
  readonly start: readonly number[];
  readonly today: Claim;
  readonly stages: readonly Stage[];
}

/** A date's fields as a state or one less another, and any state as a sum of the fields. */
interface Basis {
  readonly fields: readonly (readonly [State, State?])[];
  weightsOf(state: State): number[];
}

/** Shares of principal, and weights, that differ by less than this differ by rounding. */
const ROUNDING = 1e-13;

const isSame = (a: State, b: State) => a.isKnockedIn === b.isKnockedIn && Math.abs(a.owed - b.owed) < ROUNDING;
const distinct = (states: readonly State[]) => states.filter((a, k) => states.findIndex((b) => isSame(a, b)) === k);

function eachState(states: readonly State[]): Basis {
  return {
    fields: states.map((state) => [state]),
    weightsOf: (state) => states.map((other) => Number(isSame(state, other))),
  };
}

/**
 * Unless the issuer can call, a note is linear in the coupons owed, with a slope that no knock-in changes. So one more
 * field serves for any memory. The others owe minus the date's coupon, so that the coupon barrier does not cut them.
 */
function linearInOwed(states: readonly State[], { observation }: EventDate): Basis {
  const owed = -(observation?.coupon ?? 0);
  const bases = distinct(states.map((state) => ({ ...state, owed })));
  const slope = [{ ...bases[0], owed: owed + 1 }, bases[0]] as const;
  return {
    fields: [...eachState(bases).fields, slope],
    weightsOf: (state) => [...bases.map((base) => Number(base.isKnockedIn === state.isKnockedIn)), state.owed - owed],
  };
}

/** a − b, or 0 if that is rounding. */
const net = (a: number, b: number) => (Math.abs(a - b) < ROUNDING * (Math.abs(a) + Math.abs(b)) ? 0 : a - b);

/** one − other. */
function less(one: Claim, other: Claim, edges?: readonly number[]): Piece {
  return {
    cash: net(one.cash, other.cash),
    slope: net(one.slope, other.slope),
    payment: net(one.payment, other.payment),
    coupon: net(one.coupon, other.coupon),
    call: net(one.call, other.call),
    loss: net(one.loss, other.loss),
    weights: one.weights.map((weight, k) => net(weight, other.weights[k])),
    edges,
  };
}

/** From the claims between the levels. Each orthant adds the difference from the region outside it. */
function fieldOf(claims: readonly Claim[], levels: readonly number[], edges: readonly number[][], side: 1 | -1): Field {
  const steps = edges.map((own, k) => less(claims[side > 0 ? k + 1 : k], claims[side > 0 ? k : k + 1], own));
  const ends = [0, ...levels, Infinity].map(Math.log);
  return {
    pieces: [claims[side > 0 ? 0 : levels.length], ...steps],
    slopes: claims.flatMap(({ slope }, k) => (slope ? [{ from: ends[k], to: ends[k + 1], slope }] : [])),
  };
}

function meanLog(market: Market, asset: number, time: number): number {
  const variance = integral(market.vols[asset], time, 2);
  return Math.log(riskySpot(market, asset, time)) + logDrift(market, asset, time) - variance / 2;
}

function moveBetween(market: Market, from: number, to: number): Move {
  const { vols, correlation } = flatBetween(market, from, to);
  return {
    mean: vols.map((_, i) => meanLog(market, i, to) - meanLog(market, i, from)),
    covariance: correlation.map((row, i) => row.map((rho, j) => rho * vols[i] * vols[j] * (to - from))),
  };
}

/** A marker inside each of the regions that the levels bound. */
function samples(levels: readonly number[]): number[] {
  if (levels.length === 0) return [1];
  const between = levels.slice(1).map((level, k) => (levels[k] + level) / 2);
  return [levels[0] / 2, ...between, 2 * levels[levels.length - 1]];
}

export const chainOf = attached((trade: ResolvedTrade): Chain => {
  const { product, market } = trade;
  const [marker, all] = [markerOf(product), datesOf(product)];
  const dates = all.filter(({ time }) => time > 0);
  const levels = dates.map((date) => levelsOf(trade, marker, date));
  const markers = levels.map(samples);
  const state = { isKnockedIn: product.state?.isKnockedIn ?? false, owed: product.state?.unpaidCoupons ?? 0 };
  const spot = marker.side * Math.min(...market.spots.map((price, i) => marker.side * marker.weights[i] * price));
  const today = outcomeAt(trade, marker, all[0].time > 0 ? { time: 0 } : all[0], state, spot);

  const isLinear = product.state?.unpaidCoupons !== undefined && !dates.some(({ issuerCall }) => issuerCall);
  let states = today.next ? [today.next] : [];
  const bases = dates.map((date, k) => {
    const basis = isLinear && states.length > 0 ? linearInOwed(states, date) : eachState(states);
    const reached = states.flatMap((one) =>
      markers[k].flatMap((at) => outcomeAt(trade, marker, date, one, at).next ?? []),
    );
    states = distinct(isLinear ? reached.map((one) => ({ ...one, owed: 0 })) : reached);
    return basis;
  });
  bases.push(eachState([]));
  const claimOf = ({ flows, next }: typeof today, basis: Basis): Piece => {
    const { cash, slope, payment, coupon, call, loss } = flows;
    const weights = next ? basis.weightsOf(next) : basis.fields.map(() => 0);
    return { cash, slope, payment, coupon, call, loss, weights, edges: undefined };
  };

  const stages = dates.map((date, k): Stage => {
    const { time, issuerCall, isMaturity } = date;
    const edges = levels[k].map((level) =>
      marker.weights.map((weight, i) => Math.log(Math.max(0, level / weight - escrow(market, i, time)))),
    );
    const fields = bases[k].fields.map(([one, other]) => {
      const claims = markers[k].map((at) => {
        const from = (own: State) => claimOf(outcomeAt(trade, marker, date, own, at), bases[k + 1]);
        return other ? less(from(one), from(other)) : from(one);
      });
      return fieldOf(claims, levels[k], edges, marker.side);
    });
    const stage = { date, move: moveBetween(market, dates[k - 1]?.time ?? 0, time), fields };
    if (!issuerCall || isMaturity || product.payoff.kind !== "note") return stage;
    return { ...stage, callPrice: product.payoff.principal * discountFactor(market, issuerCall.paymentTime) };
  });
  return { marker, start: market.spots.map((_, i) => meanLog(market, i, 0)), today: claimOf(today, bases[0]), stages };
});
