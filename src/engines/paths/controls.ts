// Control variates: options whose means the model gives exactly, on each asset or on the underlying's geometric twin
// (Kemna and Vorst 1990). Their surprise on a path is taken off its value, in multiples that a pilot fits by least squares.
// The pilot has a scramble of its own, so the multiples add no bias. They are valued on the same steps as the contract, and
// so take off most of the steps' bias too.
import { spectrum } from "../../covariance/factor.js";
import { discountFactor, forward, logDrift, riskySpot } from "../../market/market.js";
import { cdf } from "../../math/normal.js";
import { dot, sum } from "../../math/vectors.js";
import { fixingsOf } from "../../models/average-sum.js";
import { dynamicsOf } from "../../models/dynamics.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { underlyingValue } from "../../products/payoff.js";
import { barrierOf, eventsOf, isRainbow } from "../../products/product.js";
import { optionMeans, type Term } from "./control-means.js";
import { nodeAt } from "./mesh.js";
import { meanUnderlying } from "./option.js";
import type { Path } from "./path.js";

/** Options on exp(Σ power × log(S/F)), where F is the forward of the asset's risky part. */
export interface Control {
  readonly terms: readonly Term[];
  /** +1 for calls, and −1 for puts. */
  readonly side: number;
  readonly strikes: readonly number[];
  readonly means: readonly number[];
}

export interface Controls {
  readonly options: readonly Control[];
  /** For each of their strikes in turn. The pilot has none yet. */
  readonly multiples?: readonly number[];
}

type Candidate = Omit<Control, "means">;

/** The strikes, in deviations from the one that answers to the contract's. That is kept within `FARTHEST` of the forward. */
const OFFSETS = { vanilla: [-0.8, 0, 0.8], geometric: [0] };
const FARTHEST = 2;
/** A mix of controls that varies by less than this share of what they do one by one is left out of the fit. */
const LEAST_VARIANCE = 1e-7;

function strikesAround(ratio: number, deviation: number, offsets: readonly number[]): number[] {
  const centre = Math.max(-FARTHEST, Math.min(FARTHEST, Math.log(Math.max(0, ratio)) / deviation || 0));
  return offsets.map((offset) => Math.exp((centre + offset) * deviation));
}

function deviationsOf(trade: ResolvedTrade): number[] {
  const { axes } = dynamicsOf(trade);
  return trade.market.spots.map((_, i) => Math.sqrt(axes[i].variance?.usual ?? 0));
}

/** On each asset at maturity, on the side where the contract pays. */
export function vanillasOf(trade: ResolvedTrade): Candidate[] {
  const { underlying, payoff, maturity: time } = trade.product;
  const forwards = underlying.weights.map((_, i) => forward(trade.market, i, time));
  return deviationsOf(trade).flatMap((deviation, asset) => {
    const weight = underlying.weights[asset];
    if (weight === 0 || deviation === 0) return [];
    const level = isRainbow(underlying.kind) ? weight * forwards[asset] : underlyingValue(underlying, forwards);
    const ratio = underlying.weights.every((one) => one >= 0) ? payoff.strike / level : 1;
    const strikes = strikesAround(ratio, deviation, OFFSETS.vanilla);
    return { terms: [{ time, asset, power: 1 }], side: payoff.direction * Math.sign(weight), strikes };
  });
}

/** A basket with no short leg, or its average, is near the product of its legs to the power of their shares. */
function geometricTwinOf(trade: ResolvedTrade): Candidate | undefined {
  const { market, product } = trade;
  const { kind, weights } = product.underlying;
  if (kind !== "basket" || weights.some((weight) => weight < 0)) return undefined;
  const legs = fixingsOf(product).flatMap(({ time, share }) =>
    weights.map((weight, asset) => {
      const risky = riskySpot(market, asset, time) * Math.exp(logDrift(market, asset, time));
      return { time, asset, size: share * weight * risky, whole: share * weight * forward(market, asset, time) };
    }),
  );
  const total = sum(legs.map(({ size }) => size));
  const terms = legs.flatMap(({ time, asset, size }) => (size > 0 ? { time, asset, power: size / total } : []));
  const deviations = deviationsOf(trade);
  const deviation = sum(terms.map(({ time, asset, power }) => power * deviations[asset] * Math.sqrt(time / product.maturity))); // prettier-ignore
  if (!(deviation > 0)) return undefined;
  const ratio = 1 + (product.payoff.strike - sum(legs.map(({ whole }) => whole))) / total;
  return { terms, side: product.payoff.direction, strikes: strikesAround(ratio, deviation, OFFSETS.geometric) };
}

/** Those of the candidates whose means are known. */
export function withMeans(trade: ResolvedTrade, candidates: readonly Candidate[]): Control[] {
  return candidates.flatMap((candidate) => {
    const means = optionMeans(trade, candidate.terms, candidate.side, candidate.strikes);
    return means ? { ...candidate, means } : [];
  });
}

/** The controls that repay their work. */
export function controlsOf(trade: ResolvedTrade): Control[] {
  const { product, model } = trade;
  if (product.payoff.kind !== "vanilla" || barrierOf(product) || product.maturity === 0) return [];
  if (model.name !== "heston" && model.name !== "kou") return [];
  const isAverage = eventsOf(product, "fixing").length > 0;
  if (!isAverage && product.underlying.weights.length === 1 && trade.market.cashDividends?.model !== "spot") return [];
  const twin = geometricTwinOf(trade);
  const closest = withMeans(trade, twin ? [twin] : []);
  return closest.length > 0 || isAverage ? closest : withMeans(trade, vanillasOf(trade));
}

export const isTwin = ({ terms }: Control): boolean => terms.length > 1;

/** In a rare event, one asset's average parts from its twin by less than this share of its own move. */
const TWIN_GAP = 1 / 4;

/** The share of an unseen path's worth that the controls leave. A jump up can take an average any way beyond its twin. */
export function unseenShare(trade: ResolvedTrade, controls?: Controls): number {
  const { product, market, model } = trade;
  const isHeld = market.spots.length === 1 && (model.name !== "kou" || product.payoff.direction < 0);
  const { options = [], multiples = [] } = controls ?? {};
  const discount = discountFactor(market, product.maturity);
  const isWhole = options.some(isTwin) && sum(multiples) > (discount * meanUnderlying(trade)) / 2;
  return isHeld && isWhole && market.cashDividends?.model !== "spot" ? TWIN_GAP : 1;
}

/** The mean of (side × (exp(log + lift × z) − strike))⁺ over a standard normal z. `mean` is that of the exponential. */
function optionOnLine(side: number, strike: number, gap: number, lift: number, mean: number): number {
  if (lift === 0) return Math.max(0, side * (mean - strike));
  return side * (mean * cdf(side * (gap / lift + lift)) - strike * cdf((side * gap) / lift));
}

/** Makes the function that gives each option's value on the latest path, less its mean. It always returns the same array. */
export function surprisesOn(options: readonly Control[], { times, logs, lifts }: Path): () => Float64Array {
  const d = logs.length / times.length;
  const laidOut = options.map(({ terms, side, strikes, means }) => ({
    places: Int32Array.from(terms, ({ time, asset }) => nodeAt(times, time) * d + asset),
    powers: Float64Array.from(terms, ({ power }) => power),
    strikes: Float64Array.from(strikes),
    logStrikes: Float64Array.from(strikes, Math.log),
    means: Float64Array.from(means),
    side,
  }));
  const surprises = new Float64Array(strikeCount(options));
  return () => {
    let next = 0;
    for (const { places, powers, strikes, logStrikes, means, side } of laidOut) {
      let log = 0, lift = 0; // prettier-ignore
      for (let k = 0; k < places.length; k++) {
        log += powers[k] * logs[places[k]];
        lift += powers[k] * lifts[places[k]];
      }
      const mean = Math.exp(log + 0.5 * lift * lift);
      for (let k = 0; k < strikes.length; k++)
        surprises[next++] = optionOnLine(side, strikes[k], log - logStrikes[k], Math.abs(lift), mean) - means[k];
    }
    return surprises;
  };
}

export const strikeCount = (options: readonly Control[]): number => sum(options.map(({ strikes }) => strikes.length));

/** A control must be seen to vary on about this many of the pilot's paths, or its multiple would rest on chance. */
const LEAST_SEEN = 2;

/** The multiples that leave the least variance in some values, given the surprises that came with each. */
export function fitMultiples(values: readonly number[], surprises: readonly ArrayLike<number>[]): number[] {
  const centred = (column: Float64Array) => {
    const mean = sum(column) / column.length;
    return column.map((entry) => entry - mean);
  };
  const columns = Array.from(surprises[0], (_, k) => centred(Float64Array.from(surprises, (row) => row[k])));
  const scales = columns.map((column) => {
    const [squares, variation] = [column.map((entry) => entry * entry), dot(column, column)];
    return variation > 1e-20 && variation ** 2 >= LEAST_SEEN * dot(squares, squares) ? variation ** -0.5 : 0;
  });
  const gram = columns.map((a, i) => columns.map((b, j) => scales[i] * scales[j] * dot(a, b)));
  const target = centred(Float64Array.from(values));
  const moments = columns.map((column, i) => scales[i] * dot(column, target));
  const { values: variances, vectors } = spectrum(gram);
  const parts = vectors.map((vector, k) => (variances[k] > LEAST_VARIANCE ? dot(vector, moments) / variances[k] : 0));
  return scales.map((scale, i) => scale * sum(vectors.map((vector, k) => parts[k] * vector[i])));
}

/** A contract's value on a path, less the controls' surprises. Without multiples it keeps both in `seen` instead. */
export function controlled(value: () => number, path: Path, { options, multiples }: Controls, seen: number[]) {
  const surprises = surprisesOn(options, path);
  if (!multiples) {
    return () => {
      seen.push(value(), ...surprises());
      return 0;
    };
  }
  const own = Float64Array.from(multiples);
  return () => value() - dot(own, surprises());
}

/** @param seen what `controlled` kept */
export function fitted(options: readonly Control[], seen: readonly number[]): Controls {
  const width = 1 + strikeCount(options);
  const rows = Array.from({ length: seen.length / width }, (_, n) => seen.slice(n * width, (n + 1) * width));
  return { options, multiples: fitMultiples(rows.map(([value]) => value), rows.map((row) => row.slice(1))) }; // prettier-ignore
}
