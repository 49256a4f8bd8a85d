// Made-up smiles with a known law. Price over forward is (1 + a) × a lognormal martingale, less a (Rubinstein 1983). So
// every European is Black's formula, and local volatility at moneyness m is σ (m + a) / (m (1 + a)).
import erfc from "@stdlib/math-base-special-erfc";

const normal = (x) => erfc(-x / Math.SQRT2) / 2;

/** Undiscounted. The direction is 1 for a call and −1 for a put. */
export function black(direction, forward, strike, deviation) {
  const d = Math.log(forward / strike) / deviation + deviation / 2;
  return direction * (forward * normal(direction * d) - strike * normal(direction * (d - deviation)));
}

/** The Black volatility of an undiscounted price, by bisection. */
export function volOf(price, direction, forward, strike, time) {
  let [low, high] = [0, 5];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (black(direction, forward, strike, middle * Math.sqrt(time)) > price) high = middle;
    else low = middle;
  }
  return low;
}

export function displacedVol(vol, displacement, moneyness, time) {
  const direction = moneyness < 1 ? -1 : 1;
  const deviation = (vol * Math.sqrt(time)) / (1 + displacement);
  return volOf(black(direction, 1 + displacement, moneyness + displacement, deviation), direction, 1, moneyness, time);
}

export const EXPIRIES = [0.04, 0.1, 0.25, 0.5, 1, 1.5, 2.1];

/** A `volSurface` as a list, with eleven strikes an expiry from 4.5 deviations below the forward to 3 above. */
export function displacedSurface(vols, forwardOf, displacement = 1, expiries = EXPIRIES) {
  const quotes = vols.flatMap((vol, asset) =>
    expiries.flatMap((time) =>
      Array.from({ length: 11 }, (_, k) => {
        const moneyness = Math.exp((0.75 * k - 4.5) * vol * Math.sqrt(time));
        return [asset + 1, time, moneyness * forwardOf(asset, time), displacedVol(vol, displacement, moneyness, time)];
      }),
    ),
  );
  return [["asset", "expiry", "strike", "vol"], ...quotes];
}
