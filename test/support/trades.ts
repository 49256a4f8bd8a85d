// Seeded random trades, with the hard corners over-represented.
import { readFileSync } from "node:fs";

export function fixture(name) {
  return JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), "utf8"));
}

export function referenceTrade(id) {
  return fixture("prices").find((reference) => reference.id === id).trade;
}

/** Uniform and normal numbers from a multiplicative congruential generator. */
export function seeded(seed) {
  let state = ((Math.imul(seed + 1, 2654435761) >>> 1) % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const between = (low, high) => low + (high - low) * next();
  const pick = (choices) => choices[Math.floor(next() * choices.length)];
  const normal = () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
  return { next, between, pick, normal };
}

/** From random directions in `factors` dimensions, pulled towards a common one. */
function randomCorrelation(random, assets, factors, pull) {
  const directions = Array.from({ length: assets }, () => {
    const direction = Array.from({ length: factors }, (_, k) => random.normal() + (k === 0 ? pull : 0));
    return direction.map((x) => x / Math.hypot(...direction));
  });
  return directions.map((a, i) => directions.map((b, j) => (i === j ? 1 : a.reduce((s, x, k) => s + x * b[k], 0))));
}

/** A European on `assets` assets. A mild one has moderate volatilities, a short life and no extreme correlation. */
export function randomTrade(seed, assets, { mild = false } = {}) {
  const random = seeded(seed);
  const { between, pick, next } = random;
  const each = (make) => Array.from({ length: assets }, (_, i) => make(i));
  const isSpread = assets > 1 && next() < 0.3;
  const highest = mild || next() < 0.8 ? 0.5 : 1.05;
  const vols = each(() => between(0.1, highest));
  const spots = each(() => between(50, 150));
  const weights = each((i) => between(0.1, 1) * (isSpread && i % 2 === 1 ? -1 : 1));
  const matrix = randomCorrelation(random, assets, assets + (mild ? 6 : 2), mild ? 2.5 : between(0, 3));
  const correlation = mild
    ? matrix
    : pick([matrix, matrix, 0, between(0, 0.95), between(-0.9, 0) / Math.max(1, assets - 1)]);
  const maturity = mild ? between(0.2, 2) : pick([between(0.003, 0.1), between(0.1, 2), between(1, 5)]);
  const basket = spots.reduce((total, spot, i) => total + weights[i] * spot, 0);
  const move = Math.min(0.7, 0.25 * Math.sqrt(maturity)) * random.normal() * (mild ? 0.7 : pick([0.5, 1, 2]));
  return {
    type: pick(["put", "call"]),
    spots,
    weights,
    vols,
    correlation,
    maturity,
    strike: isSpread ? basket + 50 * move : basket * Math.exp(move),
    rate: next() < 0.15 ? between(-0.03, 0) : between(0, 0.1),
    dividends: each(() => (next() < 0.1 ? between(-0.05, 0) : between(0, 0.08))),
  };
}

export function seeds(count, first = 0) {
  return Array.from({ length: count }, (_, k) => first + k);
}
