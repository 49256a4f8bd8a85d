// A European on many assets that are alike, by convolution. Their basket is a common lognormal factor times the mean of
// independent lognormals, and the density of that mean comes from doubling: 2, 4, 8, … assets.
import { blackScholes } from "./oracles.js";

/** Masses on the nodes first × h, (first + 1) × h, …, without the negligible ends. */
function trimmed(first, masses) {
  const [from, to] = [masses.findIndex((mass) => mass > 1e-19), masses.findLastIndex((mass) => mass > 1e-19)];
  return { first: first + from, masses: masses.slice(from, to + 1) };
}

function doubled({ first, masses }) {
  const sums = new Float64Array(2 * masses.length - 1);
  for (let i = 0; i < masses.length; i++) {
    sums[2 * i] += masses[i] ** 2;
    for (let j = 0, twice = 2 * masses[i]; j < i; j++) sums[i + j] += twice * masses[j];
  }
  return trimmed(2 * first, sums);
}

/** The number of assets must be a power of 2, the weights 1/d, and `vols`, `dividends` and `correlation` ≥ 0 numbers. */
export function equalAssets({ type, spots, vols, correlation, strike, maturity, rate, dividends = 0 }, spacing = 0.01) {
  const own = vols * Math.sqrt((1 - correlation) * maturity);
  const forward = spots[0] * Math.exp((rate - dividends) * maturity);
  // The strike falls on a node, where the kink's error without a common factor is known.
  const strikeNode = Math.ceil((spots.length * strike) / forward / (spacing * Math.min(1, 5 * own)));
  const h = (spots.length * strike) / forward / strikeNode;
  const density = (x) => Math.exp(-((Math.log(x) / own + own / 2) ** 2) / 2) / (x * own * Math.sqrt(2 * Math.PI));
  // A put pays nothing on a sum this large.
  const last = Math.ceil(
    Math.min(Math.exp(8.5 * own) / h, strikeNode * Math.exp(8 * vols * Math.sqrt(correlation * maturity))),
  );
  let sum = trimmed(
    1,
    Float64Array.from({ length: last }, (_, j) => h * density((j + 1) * h)),
  );
  for (let count = 1; count < spots.length; count *= 2) sum = doubled(sum);
  const terms = { type: "put", strike, maturity, rate, dividends, vols: vols * Math.sqrt(correlation) };
  let put = sum.masses.reduce(
    (total, mass, j) =>
      total + mass * blackScholes({ ...terms, spots: (spots[0] * (sum.first + j) * h) / spots.length }),
    0,
  );
  const discount = Math.exp(-rate * maturity);
  if (correlation === 0)
    put += ((sum.masses[strikeNode - sum.first] ?? 0) * discount * forward * h) / spots.length / 12;
  return type === "put" ? put : put + discount * (forward - strike);
}
