// Black–Scholes on the assets' own axes: dSᵢ/Sᵢ = (r − qᵢ) dt + σᵢ dWᵢ.
import { logPriceAxis } from "./axes.js";
import { curvature, type DynamicsOf, pairs, slope, term } from "./model.js";

export const blackScholes: DynamicsOf = ({ spots, vols, correlation, rate, yields }, _, maturity, reach) => {
  const axes = spots.map((spot, i) => {
    const variance = vols[i] ** 2 * maturity;
    return logPriceAxis(i, spot, (rate - yields[i]) * maturity, { usual: variance, high: variance }, reach);
  });
  const terms = [
    term(-rate),
    ...vols.flatMap((vol, i) => [term(vol ** 2 / 2, curvature(i)), term(rate - yields[i] - vol ** 2 / 2, slope(i))]),
    ...pairs(spots.length).map(([i, j]) => term(correlation[i][j] * vols[i] * vols[j], slope(i), slope(j))),
  ];
  return { axes, terms, jumps: [] };
};
