// Gives a market the fits of its quotes. Fits are kept by value, so a sheet or a book fits each surface once in a thread.
import { attached } from "../../math/remembered.js";
import type { Market } from "../market.js";
import { type Fit, fitLocalVolatility, type Quoted } from "./fit.js";
import { forwardOfQuotes, type Quotes, type Smile, type Surface } from "./surface.js";

/** A market whose fits are missing, or are those of the market before a shift. */
export type Unfitted = Omit<Market, "surfaces"> & { readonly surfaces?: readonly (Quotes & Partial<Surface>)[] };

/** In characters of the keys, which grow with the quotes: some 3,000 fits of 150 quotes. */
const KEPT = 16e6;
/** A fit, and how many of its expiries are done. The last used come last. lru-cache would add 6 kB to the first load. */
const fits = new Map<string, { fit: Fit; done: number }>();
let keptLength = 0;

function keep(key: string, kept: { fit: Fit; done: number }): Fit {
  if (!fits.delete(key)) keptLength += key.length;
  fits.set(key, kept);
  for (const oldest of fits.keys()) {
    if (keptLength <= KEPT) break;
    fits.delete(oldest);
    keptLength -= oldest.length;
  }
  return kept.fit;
}

function quotedIn(market: Unfitted, asset: number): Quoted[] {
  return (market.surfaces?.[asset].smiles ?? []).map(({ time, strikes, vols }) => {
    const logForward = Math.log(forwardOfQuotes(market, asset, time));
    return { time, logForward, logMoneyness: strikes.map((strike) => Math.log(strike) - logForward), vols };
  });
}

const textOf = attached((smile: Smile) => JSON.stringify(smile));

/** For each expiry, all that its fit depends on, but for the expiries before it and what is quick to derive. */
function keysOf(market: Unfitted, asset: number): string[] {
  const smiles = market.surfaces?.[asset].smiles ?? [];
  return smiles.map((smile) => textOf(smile) + forwardOfQuotes(market, asset, smile.time));
}

function fitOf(market: Unfitted, asset: number): Fit {
  const key = keysOf(market, asset).join();
  const kept = fits.get(key) ?? { fit: fitLocalVolatility(quotedIn(market, asset)), done: Infinity };
  return keep(key, kept);
}

/** The fit of a shifted market. Only the expiries that the shift reaches, among the first `count`, are sure to be fitted again. */
function refitOf(market: Unfitted, asset: number, near: Market, count: number): Fit {
  const [own, start] = [keysOf(market, asset), keysOf(near, asset)];
  const { fit } = (near.surfaces as readonly Surface[])[asset];
  const first = own.findIndex((key, k) => key !== start[k]);
  if (first < 0 || first >= count) return fit;
  const key = [own, start].join(";");
  let kept = fits.get(key) ?? { fit, done: first };
  if (kept.done < count) {
    const range = { fit: kept.fit, from: kept.done, to: count };
    kept = { fit: fitLocalVolatility(quotedIn(market, asset), range), done: count };
  }
  return keep(key, kept);
}

function withFits(market: Unfitted, fitFor: (asset: number) => Fit): Market {
  if (!market.surfaces) return market as Market;
  const surfaces = market.surfaces.map((quotes, asset) => ({ elapsed: 0, ...quotes, fit: fitFor(asset) }));
  const vols = surfaces.map(({ smiles, fit, elapsed }) => ({
    times: smiles.map(({ time }) => time),
    values: fit.atTheMoney,
    elapsed,
  }));
  return { ...market, surfaces, vols };
}

export function fitted(market: Unfitted): Market {
  return withFits(market, (asset) => fitOf(market, asset));
}

/** The parabola through the first `count` slices of three fits, at −1, 0 and 1. */
function between([down, own, up]: readonly Fit[], count: number, at: number): Fit {
  if (down === own && up === own) return own;
  const blend = (a: number, b: number, c: number) => b + (at * (c - a)) / 2 + (at * at * (c - 2 * b + a)) / 2;
  const blendAll = (of: (fit: Fit) => readonly number[]) => of(own).map((b, k) => blend(of(down)[k], b, of(up)[k]));
  const slices = own.slices.map((slice, k) => {
    if (k >= count || (down.slices[k] === slice && up.slices[k] === slice)) return slice;
    const [from, spacing] = blendAll(({ slices }) => [slices[k].from, slices[k].spacing]);
    return { ...slice, from, spacing, logVols: blendAll(({ slices }) => slices[k].logVols) };
  });
  const atTheMoney = blendAll((fit) => fit.atTheMoney).map((vol, k) => (k < count ? vol : own.atTheMoney[k]));
  return { ...own, slices, atTheMoney };
}

/**
 * For Greeks: a line of markets whose fits are interpolated from those a `step` either way. They are then smooth to the
 * last digit however short a bump is, and every trade on the market shares the two fits.
 * @param until from today. Later slices stay as they are
 */
export function fittedAlong(
  market: Market,
  move: (by: number) => Unfitted,
  step: number,
  until: number,
): (by: number) => Market {
  if (!market.surfaces) return move as (by: number) => Market;
  const [down, up] = [move(-step), move(step)];
  const lines = market.surfaces.map(({ fit, elapsed }, asset) => {
    const count = 1 + fit.slices.findIndex((slice) => (slice.until ?? Infinity) >= until + elapsed);
    const three = [refitOf(down, asset, market, count), fit, refitOf(up, asset, market, count)];
    return (by: number) => between(three, count, by / step);
  });
  return (by) => (by === 0 ? market : withFits(move(by), (asset) => lines[asset](by)));
}
