// How independent normals become the assets' Brownian motions, and which factor is integrated exactly. A frame is chosen
// for one trade and kept for its bumps, whose paths then change smoothly with their terms.
import { spectrum } from "../../covariance/factor.js";
import { cdf } from "../../math/normal.js";
import { dot, type Matrix, norm, sum } from "../../math/vectors.js";
import { jumpsOf } from "../../models/kou.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { barrierOf, eventsOf, isRainbow } from "../../products/product.js";
import { datesOf, firstBend, nodeAt } from "./mesh.js";
import { meanUnderlying } from "./option.js";

export interface Frame {
  /** The principal components of the correlation, largest first. */
  readonly axes: Matrix;
  readonly variances: readonly number[];
  /** A unit vector of the prices' normals, along which every asset lifts the underlying. There may be none. */
  readonly factor?: readonly number[];
  /** Under local volatility, the share δ of the factor's variance that is left open. */
  readonly open?: number;
  /** Or the number of its values through which ./curves.ts follows all of it. */
  readonly nodes?: number;
  /**
   * How those are placed: one is drawn from each of as many equally likely strata, or they are a curve's, equally spaced.
   * Shifting a curve's by a drawn share of their spacing leaves only the mean of its misses.
   */
  readonly placing?: "strata" | "fixed" | "shifted";
  /** The values of the factor at which a mean along a curve is sampled, if more than one. */
  readonly samples?: number;
  /** For Greeks: one of the dates by its place, and the weight that the motion until then has beyond the usual. */
  readonly lead?: { readonly date: number; readonly weight: number };
  /** For Greeks: by how many deviations the draws lean towards paths that rise and then fall. Weights make up for it. */
  readonly tilt?: number;
  /** The multiple of the underlying's distance from its forward that is taken off the payoff, as a control variate. */
  readonly hedge: number;
  /** For each source of jumps, the mean number drawn in a path. Weights make up for any difference from the model's. */
  readonly jumpCounts: readonly number[];
}

/** Each has a row for each asset, and a column for each normal. */
export interface Loadings {
  /** Of W on the prices' normals. */
  readonly own: Matrix;
  /** Under Heston, of the variances' motions Z, and of W, on the variances' normals. */
  readonly variance?: { readonly own: Matrix; readonly prices: Matrix };
  /** Under Heston on several assets: of a motion for each that no other asset's W, nor any Z, is correlated with. */
  readonly apart?: Matrix;
}

/** An eigenvalue below this is rounding. */
const SINGULAR = 1e-12;
/** Added to a diagonal, so that a singular matrix has an inverse. */
const RIDGE = 1e-8;
/** A factor with less correlation than this to some asset smooths nothing, and a bump could turn its sign. */
const LEAST_LIFT = 0.02;
/** The search ends once the least lift is this share of the most that it could be. */
const FAIR_SHARE = 0.3;
const MOST_TURNS = 500;
/** Rarer jumps are drawn this often, so that some paths have them. */
const LEAST_JUMPS = 0.02;

/** A Bᵀ. */
const byRows = (a: Matrix, b: Matrix): Matrix => a.map((row) => b.map((other) => dot(row, other)));

/** A power of a symmetric matrix, on its range. Unlike a Cholesky factor or eigenvectors, it is continuous in the matrix. */
function power(matrix: Matrix, exponent: number): Matrix {
  const { values, vectors } = spectrum(matrix);
  const scales = values.map((value) => (value > SINGULAR ? value ** exponent : 0));
  const rows = matrix.map((_, i) => vectors.map((vector) => vector[i]));
  return byRows(
    rows.map((row) => row.map((entry, k) => entry * scales[k])),
    rows,
  );
}

/** Under Heston Z is drawn first, and W is its regression on Z plus a rest, which leaves the variances alone. */
export function loadingsOf({ market: { correlation }, model }: ResolvedTrade, axes: Matrix): Loadings {
  const { rho } = model.parameters;
  if (!rho) return { own: byRows(power(correlation, 1 / 2), axes) };
  const ofZ = correlation.map((row, i) => row.map((c, j) => (i === j ? 1 : c * rho[i] * rho[j])));
  const withZ = correlation.map((row) => row.map((c, j) => c * rho[j]));
  const regression = byRows(withZ, power(ofZ, -1 / 2));
  const rest = byRows(regression, regression).map((row, i) => row.map((explained, j) => correlation[i][j] - explained));
  const variance = { own: byRows(power(ofZ, 1 / 2), axes), prices: byRows(regression, axes) };
  const padded = rest.map((row, i) => row.map((entry, j) => entry + (i === j ? RIDGE : 0)));
  const duals = byRows(power(padded, -1 / 2), axes).map((row) => row.map((entry) => entry / norm(row)));
  return { own: byRows(power(rest, 1 / 2), axes), variance, apart: rho.length > 1 ? duals : undefined };
}

/** Whether the contract's value is a sum of exponentials in the factor, piece by piece. */
function isIntegrable({ product, market }: ResolvedTrade): boolean {
  const dividends = market.cashDividends?.model;
  const isSum = product.underlying.kind === "basket" || eventsOf(product, "fixing").length === 0;
  return dividends !== "spot" && (dividends !== "escrowed" || isSum);
}

/**
 * It starts from the underlying's gradient, and turns towards any asset that is lifted too little. That is Gilbert's
 * (1966) search for the point of the rows' hull nearest to 0, whose direction has the greatest least lift.
 */
export function liftingFactor(trade: ResolvedTrade, loadings: Matrix): number[] | undefined {
  const { kind, weights } = trade.product.underlying;
  const { spots, vols } = lawOf(trade);
  const assets = [...weights.keys()].filter((i) => weights[i] !== 0);
  if (assets.length === 0) return undefined;
  const rows = assets.map((i) => loadings[i].map((entry) => Math.sign(weights[i]) * entry));
  const sizes = assets.map((i) =>
    isRainbow(kind) ? 1 : Math.abs(weights[i]) * (kind === "basket" ? spots[i] : 1) * Math.max(vols[i], 1e-3),
  );
  let point = rows[0].map((_, k) => sum(rows.map((row, i) => sizes[i] * row[k])) / sum(sizes));
  for (let turn = 0; turn < MOST_TURNS && norm(point) > LEAST_LIFT; turn++) {
    const length = norm(point);
    const lifts = rows.map((row) => dot(row, point) / length);
    const least = Math.min(...lifts);
    if (least >= Math.max(LEAST_LIFT, FAIR_SHARE * length)) return point.map((entry) => entry / length);
    const towards = rows[lifts.indexOf(least)].map((entry, k) => entry - point[k]);
    const share = Math.min(1, -dot(point, towards) / dot(towards, towards)) / 4;
    point = point.map((entry, k) => entry + share * towards[k]);
  }
  return undefined;
}

/** A call's hedge is its chance of exercise, with the forward this many deviations higher. That suits a skew. */
const HEDGE_SHIFT = 0.5;

/**
 * Under Heston and local volatility the paths are too rough for the points alone to settle the mean. But a positive ρ could
 * give it a heavy tail, and under local volatility a quanto's is not known.
 */
function hedgeOf(trade: ResolvedTrade): number {
  const { product, market, model } = trade;
  const { payoff, underlying, maturity } = product;
  const { rho, theta } = model.parameters;
  const isPlain = payoff.kind === "vanilla" && underlying.kind === "basket" && !barrierOf(product);
  const isSafe = market.surfaces ? !market.quanto?.some(Boolean) : rho?.every((one) => one <= 0);
  if (!isPlain || !isSafe || market.cashDividends?.model === "spot" || !maturity) return 0;
  const { vols } = lawOf(trade);
  const usual = vols.map((vol, i) => (theta ? Math.sqrt((vol ** 2 + theta[i]) / 2) : vol));
  const moves = market.spots.map((spot, i) => underlying.weights[i] * spot * usual[i]);
  const deviation = Math.sqrt(maturity * dot(moves, byRows([moves], market.correlation)[0]));
  if (!(deviation > 0)) return 0;
  return cdf((meanUnderlying(trade) - payoff.strike) / deviation + HEDGE_SHIFT) - Number(payoff.direction < 0);
}

/**
 * Gamma's noise grows as the price's first bend comes nearer, and falls as more of the factor comes before it. A week
 * before an observation, this halved it. Twice as much did no better, since the later dates are then left rough.
 */
const LEAD = 0.5;

export function leadOf(trade: ResolvedTrade): Frame["lead"] {
  const bend = firstBend(trade);
  if (bend === 0) return undefined;
  return { date: nodeAt(datesOf(trade), bend), weight: LEAD * (Math.sqrt(trade.product.maturity / bend) - 1) };
}

export function frameOf(trade: ResolvedTrade): Frame {
  const { values: variances, vectors: axes } = spectrum(trade.market.correlation);
  const factor = isIntegrable(trade) ? liftingFactor(trade, loadingsOf(trade, axes).own) : undefined;
  const { maturity } = trade.product;
  const jumpCounts = jumpsOf(trade.model.parameters).map(
    ({ intensity }) => maturity && Math.max(LEAST_JUMPS, intensity * maturity),
  );
  return { axes, variances, factor, hedge: hedgeOf(trade), jumpCounts };
}
