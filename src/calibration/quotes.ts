// One asset's quotes as a fit sees them.
import { quoteAt } from "../market/surface/smile.js";

export interface Expiry {
  readonly time: number;
  /** The logarithms of the strikes over the forward, ascending. */
  readonly strikes: readonly number[];
  readonly vols: readonly number[];
}

/** The few numbers that a first guess is made from. */
export interface Shape {
  /** At the money, for the first expiry and the last. */
  readonly first: number;
  readonly last: number;
  /** The slope of volatility by log strike at the money, and the expiry that it is taken at. */
  readonly skew: number;
  readonly skewTime: number;
  readonly highest: number;
  /** The last expiry. */
  readonly horizon: number;
}

const volAt = ({ strikes, vols }: Expiry, x: number) => quoteAt(strikes, vols, x);

export function shapeOf(expiries: readonly Expiry[]): Shape {
  const smiles = expiries.filter(({ strikes }) => strikes.length > 1);
  const [middle, last] = [smiles[smiles.length >> 1] ?? expiries[0], expiries[expiries.length - 1]];
  const reach = (volAt(middle, 0) * Math.sqrt(middle.time)) / 2;
  return {
    first: volAt(expiries[0], 0),
    last: volAt(last, 0),
    skew: (volAt(middle, reach) - volAt(middle, -reach)) / (2 * reach),
    skewTime: middle.time,
    highest: Math.max(...expiries.map(({ vols }) => Math.max(...vols))),
    horizon: last.time,
  };
}

/** At most `count` entries, evenly spread, with the first and the last. */
function spread<Entry>(list: readonly Entry[], count: number): readonly Entry[] {
  if (list.length <= count) return list;
  return Array.from({ length: count }, (_, k) => list[Math.round((k * (list.length - 1)) / (count - 1))]);
}

const FEW = { expiries: 4, quotes: 20 };

/** Enough of the quotes to tell the valleys of the misfit apart. */
export function thinned(expiries: readonly Expiry[]): readonly Expiry[] {
  const count = expiries.reduce((total, { strikes }) => total + strikes.length, 0);
  if (count <= 2 * FEW.quotes) return expiries;
  const kept = spread(expiries, Math.max(FEW.expiries, Math.ceil((FEW.quotes * expiries.length) / count)));
  const each = Math.max(FEW.quotes / FEW.expiries, Math.ceil(FEW.quotes / kept.length));
  return kept.map(({ time, strikes, vols }) => ({ time, strikes: spread(strikes, each), vols: spread(vols, each) }));
}
