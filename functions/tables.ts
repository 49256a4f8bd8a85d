// Results laid out as cells, for the functions to spill and the pane to insert.
import { assetNamesFor } from "../src/text/assets.js";
import { VARIANCE_TAG } from "../src/cells/matrix.js";
import type { Components } from "../src/covariance/components.js";
import type { Estimate } from "../src/history/estimate.js";
import { describeEstimate, describeOrigin } from "../src/history/report.js";
import type { CashflowsResult, PriceResult } from "../src/pricing/result.js";
import { type DateSystem, daysOfText, serialOf } from "../src/time/moment.js";
import type { Table } from "./edge.js";

export function convergenceTable({ steps }: PriceResult): Table {
  return [
    ["level", "points", "price", "error", "milliseconds"],
    ...steps.map(({ level, points, price, error, ms }) => [
      level,
      points,
      price,
      Number.isFinite(error) ? error : "unknown",
      Math.round(ms * 100) / 100,
    ]),
  ];
}

/** Dates are serial numbers. Nothing but the values is in the last column, so that it adds up to the price. */
export function cashflowsTable(
  { observations, lossChance, expectedLife }: CashflowsResult,
  system?: DateSystem,
): Table {
  return [
    [observations[0].date ? "date" : "time", "coupon chance", "call chance", "expected payment", "value"],
    ...observations.map(({ time, date, couponChance, callChance, payment, value }) => [
      date ? serialOf(daysOfText(date)[0], system) : time,
      couponChance,
      callChance,
      payment,
      value,
    ]),
    ["chance of loss", lossChance, "", "", ""],
    ["expected life", expectedLife, "", "", ""],
  ];
}

/** A covariance as SGPUT's `vols` takes it. */
export function covarianceTable(covariance: number[][]): Table {
  return covariance.length === 1 ? [[covariance[0][0], VARIANCE_TAG]] : covariance;
}

export function historyTable(estimate: Estimate): Table {
  const { names, latest, vols, taken } = estimate;
  return [
    ["asset", "latest", "volatility", "taken from"],
    ...names.map((name, j) => [name, latest?.[j] ?? "", vols[j], describeOrigin(taken[j])]),
    ...describeEstimate(estimate).map((sentence) => [sentence, "", "", ""]),
  ];
}

export function componentsTable(components: Components, names?: readonly string[]): Table {
  const { variances, shares, cumulativeShares, loadings } = components;
  return [
    ["component", "variance", "share", "cumulative share", ...assetNamesFor(variances.length, names)],
    ...variances.map((variance, k) => [k + 1, variance, shares[k], cumulativeShares[k], ...loadings[k]]),
  ];
}
