// Black–Scholes on the assets' own axes: dSᵢ/Sᵢ = (r − qᵢ) dt + σᵢ dWᵢ.
import type { ValidTrade } from "../trade/trade.js";
import { logPriceAxis } from "./axes.js";
import { curvature, type Dynamics, pairs, slope, term } from "./model.js";

export function lognormal(
  { spots, vols, correlation, rate, dividends, maturity }: ValidTrade,
  reach: number,
): Dynamics {
  const axes = spots.map((spot, i) => {
    const variance = vols[i] ** 2 * maturity;
    return logPriceAxis(i, spot, (rate - dividends[i]) * maturity, { usual: variance, high: variance }, reach);
  });
  const terms = [
    term(-rate),
    ...vols.flatMap((vol, i) => [term(vol ** 2 / 2, curvature(i)), term(rate - dividends[i] - vol ** 2 / 2, slope(i))]),
    ...pairs(spots.length).map(([i, j]) => term(correlation[i][j] * vols[i] * vols[j], slope(i), slope(j))),
  ];
  return { axes, terms, jumps: [] };
}
