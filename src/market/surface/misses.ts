// The quotes that a fit does not return.
import { timeValue } from "../../math/black.js";
import { attached } from "../../math/remembered.js";
import type { Market } from "../market.js";
import type { Fit } from "./fit.js";
import { impliedVols } from "./implied.js";
import { forwardOfQuotes, type Smile, type Surface } from "./surface.js";

export const HALF_A_POINT = 0.005;
/** Of the forward. An option worth less, both as quoted and as fitted, is below the accuracy of any price. */
const LEAST_WORTH = 1e-5;

export interface Miss {
  readonly smile: Smile;
  readonly strike: number;
  readonly quote: number;
  readonly fitted: number;
  /** Whether it was left out of the fit as a lone spike. */
  readonly isSlip: boolean;
}

/** A fit belongs to one market, so a book finds them once. */
const known = attached((_: Fit): { misses?: Miss[] } => ({}));

/** Those that it misses by over half a point, the worst first. */
export function missesOf(market: Market, asset: number): readonly Miss[] {
  const { smiles, fit } = (market.surfaces as readonly Surface[])[asset];
  const size = ({ fitted, quote }: Miss) => Math.abs(fitted - quote);
  const worth = ({ smile: { time }, strike, quote, fitted }: Miss) => {
    const x = Math.log(strike / forwardOfQuotes(market, asset, time));
    return Math.exp(x / 2) * timeValue(x, Math.max(quote, fitted) * Math.sqrt(time));
  };
  return (known(fit).misses ??= smiles
    .flatMap((smile, k) => {
      const places = fit.misses[k].flatMap((miss, q) => (Math.abs(miss) > HALF_A_POINT ? [q] : []));
      if (places.length === 0) return [];
      const [{ time, strikes, vols }, slips] = [smile, fit.slips[k]];
      const fitted = impliedVols(market, asset, time, strikes);
      return places.map((q) => ({ smile, strike: strikes[q], quote: vols[q], fitted: fitted[q], isSlip: slips[q] }));
    })
    .filter((miss) => size(miss) > HALF_A_POINT && (miss.isSlip || worth(miss) > LEAST_WORTH))
    .sort((a, b) => size(b) - size(a)));
}
