// Greeks as a desk reads them, whatever units the cell asked for.
import { sum } from "../../src/math/vectors.js";
import type { GreeksResult } from "../../src/pricing/result.js";
import type { PortfolioResult } from "../../src/terms/book.js";
import { DAYS_A_YEAR } from "../../src/time/tenor.js";

const [POINT, BASIS_POINT] = [0.01, 1e-4];

export const UNITS = {
  delta: "per 1 of spot",
  cashDelta: "delta × spot",
  gamma: "per 1 of spot",
  cashGamma: "per 1% move",
  vega: "per vol point",
  cega: "per point",
  theta: "per day",
  rho: "per basis point",
};

export function inDeskUnits(greeks: GreeksResult): GreeksResult {
  if (greeks.units === "desk") return greeks;
  const times = (scale: number) => (values: readonly number[]) => values.map((value) => scale * value);
  return {
    ...greeks,
    units: "desk",
    vega: times(POINT)(greeks.vega),
    vegaByTime: times(POINT)(greeks.vegaByTime),
    cega: greeks.cega.map(times(POINT)),
    theta: greeks.theta / DAYS_A_YEAR,
    rho: BASIS_POINT * greeks.rho,
    rhoByTime: times(BASIS_POINT)(greeks.rhoByTime),
    dividendRho: times(BASIS_POINT)(greeks.dividendRho),
  };
}

export function netInDeskUnits(net: PortfolioResult): PortfolioResult {
  if (net.units === "desk") return net;
  const assets = net.assets.map((one) => ({ ...one, vega: POINT * one.vega }));
  return { ...net, units: "desk", assets, theta: net.theta / DAYS_A_YEAR, rho: BASIS_POINT * net.rho };
}

export type Headline = readonly [name: string, unit: string, value: number];

/** Those of the whole trade. Several assets move together, so their cash gamma has the cross terms too. */
export function headlines(greeks: GreeksResult, spots: readonly number[]): Headline[] {
  const { delta, gamma, cashDelta, vega, cega, theta, rho } = inDeskUnits(greeks);
  const cashGamma = POINT * sum(gamma.flatMap((row, i) => row.map((entry, j) => entry * spots[i] * spots[j])));
  const isOne = spots.length === 1;
  const rows: (Headline | false)[] = [
    isOne && ["Delta", UNITS.delta, delta[0]],
    ["Cash delta", UNITS.cashDelta, sum(cashDelta)],
    isOne && ["Gamma", UNITS.gamma, gamma[0][0]],
    ["Cash gamma", UNITS.cashGamma, cashGamma],
    ["Vega", UNITS.vega, sum(vega)],
    !isOne && ["Correlation", UNITS.cega, sum(cega.flat()) / 2],
    ["Theta", UNITS.theta, theta],
    ["Rho", UNITS.rho, rho],
  ];
  return rows.filter((row) => row !== false);
}
