// The exact means of options on a product of powers of the assets, Y = Σ power × log(S/F) over some dates, by Lewis's (2001)
// formula. The powers are positive and sum to at most 1, so every moment that it needs is finite.
import { flatBetween } from "../../market/market.js";
import { combined, type Complex, complex, exponential, minus, over, plus, scaled, times } from "../../math/complex.js";
import { dot, sum } from "../../math/vectors.js";
import { momentParts } from "../../models/jumps.js";
import { jumpsOf } from "../../models/kou.js";
import type { JumpSize } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { TRANSFORMS } from "../fourier/models.js";

export interface Term {
  readonly time: number;
  readonly asset: number;
  readonly power: number;
}

/** log E exp(zY). */
type Cumulant = (z: Complex) => Complex;

const ONE = complex(1);
/** The trapezoidal rule halves its step until the last change is below the aim, which is a share of the strike. */
const RULE = { firstStep: 1 / 4, mostHalvings: 7, reach: 24, aim: 1e-9 };

/** From the last date back: each stretch between dates, with the power of each asset that is still to come. */
function stretchesOf(terms: readonly Term[], assets: number) {
  const dates = [...new Set(terms.map(({ time }) => time))].filter((time) => time > 0).sort((a, b) => b - a);
  const powers = new Array<number>(assets).fill(0);
  return dates.map((to, k) => {
    for (const { time, asset, power } of terms) if (time === to) powers[asset] += power;
    return { from: dates[k + 1] ?? 0, to, powers: [...powers] };
  });
}

function jumpMoment({ upProbability, upRate, downRate }: JumpSize, z: Complex): Complex {
  const [up, down] = [over(ONE, complex(upRate - z.re, -z.im)), over(ONE, complex(downRate + z.re, z.im))];
  return combined(upProbability * upRate, up, (1 - upProbability) * downRate, down);
}

/** Kou's and Black–Scholes's increments are independent. */
function levyCumulant({ market, model }: ResolvedTrade, terms: readonly Term[]): Cumulant {
  const [sources, stretches] = [jumpsOf(model.parameters), stretchesOf(terms, market.spots.length)];
  let [mean, variance] = [0, 0];
  for (const { from, to, powers } of stretches) {
    const { vols, correlation } = flatBetween(market, from, to);
    const moves = powers.map((power, i) => power * vols[i]);
    variance += (to - from) * sum(correlation.map((row, i) => moves[i] * dot(row, moves)));
    mean -= ((to - from) * dot(moves, vols)) / 2;
    for (const { intensity, sizes } of sources)
      for (const size of sizes) mean -= (to - from) * intensity * powers[size.axis] * (sum(momentParts(size, 1)) - 1);
  }
  return (z) => {
    let total = combined(mean, z, variance / 2, times(z, z));
    for (const { from, to, powers } of stretches) {
      for (const { intensity, sizes } of sources) {
        const moment = sizes.reduce((all, size) => times(all, jumpMoment(size, scaled(powers[size.axis], z))), ONE);
        total = combined(1, total, intensity * (to - from), minus(moment, ONE));
      }
    }
    return total;
  };
}

/** The root of a number whose real part is positive. */
function root({ re, im }: Complex): Complex {
  const real = Math.sqrt((Math.sqrt(re * re + im * im) + re) / 2);
  return complex(real, im / (2 * real));
}

/** log(1 + w)/w. */
function logShare(w: Complex): Complex {
  if (Math.abs(w.re) + Math.abs(w.im) < 1e-8) return combined(1, ONE, -0.5, w);
  return over(complex(Math.log1p(w.re * (2 + w.re) + w.im * w.im) / 2, Math.atan2(w.im, 1 + w.re)), w);
}

/**
 * Heston's Riccati equation, B′ = ξ²B²/2 − (κ − ρξp) B + p(p − 1)/2, is solved back from date to date, with p the power that
 * is still to come (Kim, Kim, Kim and Wee 2016). The logarithm keeps its branch while its argument stays to the right of 0.
 */
function hestonCumulant([v0, kappa, theta, xi, rho]: readonly number[], terms: readonly Term[]): Cumulant {
  const stretches = stretchesOf(terms.map((term) => ({ ...term, asset: 0 })), 1); // prettier-ignore
  return (z) => {
    let [b, integral] = [complex(0), complex(0)];
    for (const { from, to, powers } of stretches) {
      const p = scaled(powers[0], z);
      const [source, pull] = [times(p, minus(p, ONE)), combined(kappa, ONE, -rho * xi, p)];
      const rate = root(combined(1, times(pull, pull), -xi * xi, source));
      const rest = over(source, plus(pull, rate));
      for (let left = to - from, length = left; left > 0; length = Math.min(length, left)) {
        const kept = exponential(scaled(-length, rate));
        const gap = minus(b, rest);
        const gathered = times(gap, over(minus(ONE, kept), rate));
        const w = scaled((-xi * xi) / 2, gathered);
        if (w.re < -1 && length > left / 64) {
          length /= 2;
          continue;
        }
        integral = plus(combined(1, integral, length, rest), times(gathered, logShare(w)));
        b = plus(rest, over(times(gap, kept), plus(ONE, w)));
        left -= length;
      }
    }
    return combined(v0, b, kappa * theta, integral);
  };
}

/** Below this κT + ξT, `hestonCumulant` divides rounding by next to nothing. */
const LEAST_MOTION = 1e-3;

function cumulantOf(trade: ResolvedTrade, terms: readonly Term[]): Cumulant | undefined {
  const { name, parameters } = trade.model;
  if (name === "kou" || name === "blackscholes") return levyCumulant(trade, terms);
  const [{ asset, time, power }] = terms;
  const { v0, y0, kappa, theta, xi, rho } = parameters;
  const own = [v0 ?? y0, kappa, theta, xi, rho].map((values) => values?.[asset] ?? 0);
  if (terms.length === 1 && (name === "heston" || name === "schobelzhu")) {
    const transform = new TRANSFORMS[name](own, time);
    return ({ re, im }) => transform.cumulant(power * re, power * im);
  }
  const isKnown = name === "heston" && terms.every((term) => term.asset === asset);
  return isKnown && (own[1] + own[3]) * trade.product.maturity > LEAST_MOTION ? hestonCumulant(own, terms) : undefined;
}

/**
 * E (side × (exp Y − strike))⁺ for each strike, to 1e-9 of the root of the strike. There are none if the model gives Y no
 * transform, or that falls too slowly. The line Re z = 1/2 is run through as Im z = sinh(t)/2.
 */
export function optionMeans(
  trade: ResolvedTrade,
  terms: readonly Term[],
  side: number,
  strikes: readonly number[],
): number[] | undefined {
  const cumulant = cumulantOf(trade, terms);
  if (!cumulant) return undefined;
  const [logs, sums] = [strikes.map(Math.log), strikes.map(() => 0)];
  /** It returns the size of the term. */
  const add = (t: number) => {
    const u = Math.sinh(t) / 2;
    const { re, im } = cumulant(complex(0.5, u));
    const size = ((t > 0 ? 2 : 1) * Math.exp(re)) / (Math.PI * Math.cosh(t));
    logs.forEach((log, k) => (sums[k] += size * Math.cos(im - u * log)));
    return size;
  };
  let [step, end] = [RULE.firstStep, 0];
  while (add(end) > RULE.aim / 10 && end < RULE.reach) end += step;
  for (let halvings = 0, agreed = 0; halvings < RULE.mostHalvings; halvings++) {
    const before = [...sums];
    step /= 2;
    for (let t = step; t < end; t += 2 * step) add(t);
    // An integrand that oscillates can make two rules agree by chance, so three must.
    agreed = sums.every((total, k) => step * Math.abs(total - 2 * before[k]) <= RULE.aim) ? agreed + 1 : 0;
    if (agreed < 2) continue;
    const isForward = terms.length === 1 && terms[0].power === 1;
    const mean = side < 0 || isForward ? 1 : Math.exp(cumulant(ONE).re);
    const means = strikes.map((strike, k) => (side > 0 ? mean : strike) - Math.sqrt(strike) * step * sums[k]);
    return means.every(Number.isFinite) ? means : undefined;
  }
  return undefined;
}
