// Gives a market the fits of its quotes. Fits are kept by value, so a sheet or a book fits each surface once in a thread.
import { LRUCache } from "lru-cache";
import type { Market } from "../market.js";
import { type Fit, fitLocalVolatility, type Quoted } from "./fit.js";
import { forwardOfQuotes, type Quotes, type Surface } from "./surface.js";

/** A market whose fits are missing, or are those of the market before a shift. */
export type Unfitted = Omit<Market, "surfaces"> & { readonly surfaces?: readonly (Quotes & Partial<Surface>)[] };

/** In characters of the keys, which grow with the quotes: some 3,000 fits of 150 quotes. */
const KEPT = 16e6;
const fits = new LRUCache<string, Fit>({ maxSize: KEPT, sizeCalculation: (_, key) => key.length });

function quotedIn(market: Unfitted, asset: number): Quoted[] {
  return (market.surfaces?.[asset].smiles ?? []).map(({ time, strikes, vols }) => {
    const logForward = Math.log(forwardOfQuotes(market, asset, time));
    return { time, logForward, logMoneyness: strikes.map((strike) => Math.log(strike) - logForward), vols };
  });
}

/** All that the fit depends on, but for what is quick to derive. */
function keyOf(market: Unfitted, asset: number): string {
  const smiles = market.surfaces?.[asset].smiles ?? [];
  return JSON.stringify([smiles, smiles.map(({ time }) => forwardOfQuotes(market, asset, time))]);
}

function fitOf(market: Unfitted, asset: number, near?: Market): Fit {
  const [own, start] = [keyOf(market, asset), near ? keyOf(near, asset) : ""];
  const nearFit = near?.surfaces?.[asset].fit;
  if (nearFit && own === start) return nearFit;
  const fit = fits.get(own + start) ?? fitLocalVolatility(quotedIn(market, asset), nearFit);
  fits.set(own + start, fit);
  return fit;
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

/** The parabola through three fits, at −1, 0 and 1. */
function between(down: Fit, own: Fit, up: Fit, at: number): Fit {
  if (down === own && up === own) return own;
  const blend = (a: number, b: number, c: number) => b + (at * (c - a)) / 2 + (at * at * (c - 2 * b + a)) / 2;
  const blendAll = (of: (fit: Fit) => readonly number[]) => of(own).map((b, k) => blend(of(down)[k], b, of(up)[k]));
  const slices = own.slices.map((slice, k) => {
    const [from, spacing] = blendAll(({ slices }) => [slices[k].from, slices[k].spacing]);
    return { ...slice, from, spacing, logVols: blendAll(({ slices }) => slices[k].logVols) };
  });
  return { ...own, slices, atTheMoney: blendAll(({ atTheMoney }) => atTheMoney) };
}

/**
 * For Greeks: a line of markets whose fits are interpolated from those a `step` either way. They are then smooth to the
 * last digit however short a bump is, and every trade on the market shares the two fits.
 */
export function fittedAlong(market: Market, move: (by: number) => Unfitted, step: number): (by: number) => Market {
  if (!market.surfaces) return move as (by: number) => Market;
  const [down, up] = [move(-step), move(step)];
  const threes = market.surfaces.map(({ fit }, asset) => [fitOf(down, asset, market), fit, fitOf(up, asset, market)]);
  return (by) =>
    by === 0 ? market : withFits(move(by), (i) => between(threes[i][0], threes[i][1], threes[i][2], by / step));
}
