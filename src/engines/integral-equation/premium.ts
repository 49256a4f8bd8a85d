// What the right to exercise early adds to a put: the interest on the strike less the dividends, for as long as the asset
// is below the boundary (Kim 1990). With a strike and a life of 1, and Black's d₁ and d₂ of S / B(1 − s), it is
//
//   ∫ r e^(−rs) Φ(−d₂) − q S e^(−qs) Φ(−d₁) ds.
import { cdf, density } from "../../math/normal.js";
import { dot } from "../../math/vectors.js";
import type { BySpot } from "../../models/one-asset.js";
import { logLimit, type UnitPut } from "./boundary.js";
import { collocationOf, MOST_PANELS, PANEL_RATIO, panelOf } from "./collocation.js";

/** Times at which the boundary is more deviations away than this add under 1e-12 of their length. */
const OUT_OF_REACH = 7;

/** log(S / B) today. At or below 0 the put is exercised. */
export function distanceOf(put: UnitPut, logSpot: number, order: number, g: readonly number[]): number {
  return logSpot - logLimit(put) + put.vol * dot(collocationOf(order).today, g);
}

/** For a spot above the boundary. Without `wantsSlopes` the derivatives are 0. */
export function premiumOf(
  put: UnitPut,
  logSpot: number,
  order: number,
  g: readonly number[],
  wantsSlopes = false,
): BySpot {
  const { r, q, vol } = put;
  const n = g.length;
  const limit = logLimit(put);
  const drift = (r - q) / vol - vol / 2;
  const start = (logSpot - limit) / vol;
  const distance = distanceOf(put, logSpot, order, g) / vol;
  let price = 0;
  let first = 0;
  let second = 0;
  for (let panel = 0, reach = Math.PI / 2; panel < MOST_PANELS; panel++, reach *= PANEL_RATIO) {
    if (panel > 0 && distance / reach + Math.min(0, drift) * reach > OUT_OF_REACH) break;
    const { roots, weights, basis } = panelOf(order, panel);
    for (let k = 0; k < roots.length; k++) {
      let later = 0;
      for (let j = 0, at = k * n; j < n; j++) later += basis[at + j] * g[j];
      const root = roots[k];
      const width = vol * root;
      const d = (start + later) / root + drift * root;
      if (d > OUT_OF_REACH + 1) continue;
      const discounted = weights[k] * Math.exp(-r * root * root);
      const dividends = q && q * weights[k] * Math.exp(logSpot - q * root * root) * cdf(-d - width);
      price += r * discounted * cdf(-d) - dividends;
      if (!wantsSlopes) continue;
      const edge = (discounted * density(d)) / width;
      const gain = q === 0 ? r : r - q * Math.exp(limit - vol * later);
      first -= dividends + edge * gain;
      second += edge * (r + (gain * d) / width);
    }
  }
  return { price, first, second };
}
