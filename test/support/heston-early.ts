// Early exercise under Heston, with no finite differences. The value is a Fourier series in the log price, and a Chebyshev
// interpolant in the variance. Each mode then has a small matrix of its own, whose exponential carries it from date to date.
// An American is extrapolated from Bermudans.
import { towardsAmerican } from "./market-dates.js";
import { seeds } from "./trades.js";

/** A Bermudan's dates must be multiples of the life over this. */
export const HESTON_DATES = 16;
/** The most dates are so many doublings of those. */
const DOUBLINGS = 3;
/** The rational step is this many halvings of the longest. */
const HALVINGS = 6;
/** The domain leaves out a chance of about e to the minus this. */
const TAIL = 15;

/** The put that a trade is worth as much as, with a variance whose drift is `pull` − `kappa` v. A call takes the share as numeraire. */
function asPut({ type, spots: [spot], strike, rate, dividends, kappa, theta, xi, rho, v0, maturity }) {
  const same = { pull: kappa * theta, xi, v0, maturity };
  return type === "put"
    ? { ...same, spot, strike, r: rate, q: dividends, kappa, rho }
    : { ...same, spot: strike, strike: spot, r: dividends, q: rate, kappa: kappa - rho * xi, rho: -rho };
}

/** How far the log price goes on one side, by Chernoff's bound, with the moments from their Riccati equation. */
function reachOf({ pull, kappa, xi, rho, v0, maturity, r, q }, side) {
  const bounds = seeds(40).map((k) => {
    const [p, dt] = [side * 1.2 ** (k + 1), maturity / 400];
    let [a, b] = [0, 0];
    for (let n = 0; n < 400; n++) {
      a += dt * (pull * b + Math.max(0, p * (r - q)));
      b += dt * ((p * p - p) / 2 + (rho * xi * p - kappa) * b + (xi * b) ** 2 / 2);
    }
    return b > 0 ? (TAIL + a + b * v0) / Math.abs(p) : Infinity;
  });
  return Math.min(...bounds.filter(Number.isFinite));
}

/** Chebyshev's points in log(v + c). The last, at which the value is flat, is eliminated. */
function varianceAxis({ pull, kappa, xi, v0, maturity }, m) {
  const memory = -Math.expm1(-kappa * maturity) / kappa;
  const mean = Math.max(v0, v0 * Math.exp(-kappa * maturity) + pull * memory);
  const top = (Math.sqrt(mean) + xi * Math.sqrt((TAIL * memory) / 2)) ** 2;
  const c = mean / 2;
  const points = seeds(m + 1).map((j) => (Math.log1p(top / c) * (1 - Math.cos((Math.PI * j) / m))) / 2);
  const weights = points.map((_, j) => (j % 2 ? -1 : 1) * (j % m ? 1 : 0.5));
  const first = points.map((s, i) => {
    const row = points.map((t, j) => (i === j ? 0 : weights[j] / weights[i] / (s - t) / (c * Math.exp(s))));
    return row.with(i, -row.reduce((total, entry) => total + entry));
  });
  const second = first.map((row) => row.map((_, j) => row.reduce((total, entry, k) => total + entry * first[k][j], 0)));
  const flat = (row) => row.slice(0, m).map((entry, j) => entry - (row[m] * first[m][j]) / first[m][m]);
  const today = points.map((s, j) => weights[j] / (Math.log1p(v0 / c) - s));
  const whole = today.reduce((total, weight) => total + weight);
  return {
    variances: points.slice(0, m).map((s) => c * Math.expm1(s)),
    first: first.map(flat),
    second: second.map(flat),
    today: flat(today.map((weight) => weight / whole)),
  };
}

// A complex matrix is m × m pairs of a real and an imaginary part.
function squared(a, m) {
  const out = new Float64Array(a.length);
  for (let i = 0; i < a.length; i += 2 * m) {
    for (let k = 0; k < m; k++) {
      const re = a[i + 2 * k], im = a[i + 2 * k + 1]; // prettier-ignore
      for (let j = i, at = 2 * m * k; j < i + 2 * m; j += 2, at += 2) {
        out[j] += re * a[at] - im * a[at + 1];
        out[j + 1] += re * a[at + 1] + im * a[at];
      }
    }
  }
  return out;
}

/** In place, by Gauss and Jordan. The matrix is near enough to a definite one to need no pivoting. */
function invert(a, m) {
  const addRow = (i, k, re, im) => {
    for (let j = 2 * m * i, at = 2 * m * k; j < 2 * m * (i + 1); j += 2, at += 2) {
      const x = a[at], y = a[at + 1]; // prettier-ignore
      a[j] = (i === k ? 0 : a[j]) + re * x - im * y;
      a[j + 1] = (i === k ? 0 : a[j + 1]) + re * y + im * x;
    }
  };
  for (let k = 0; k < m; k++) {
    for (let n = 0; n < m; n++) {
      const i = (k + n) % m, at = 2 * (m * i + k), re = a[at], im = a[at + 1]; // prettier-ignore
      a[at] = Number(i === k);
      a[at + 1] = 0;
      if (i === k) addRow(i, k, re / (re * re + im * im), -im / (re * re + im * im));
      else addRow(i, k, -re, -im);
    }
  }
  return a;
}

/** What carries the mode e^(iux) over one step, for each number of dates from the fewest. */
function propagators({ pull, kappa, xi, rho, r, q, maturity }, { variances, first, second }, u) {
  const m = variances.length;
  // The L-stable rational approximation of second order with a double pole.
  const gamma = 1 - Math.SQRT1_2;
  const tau = (gamma * maturity) / (HESTON_DATES * 2 ** HALVINGS);
  const pole = new Float64Array(2 * m * m);
  variances.forEach((v, i) => {
    for (let j = 0; j < m; j++) {
      const own = Number(i === j);
      const re = ((xi * xi * v) / 2) * second[i][j] + (pull - kappa * v) * first[i][j] - own * (r + (u * u * v) / 2);
      pole[2 * (m * i + j)] = own - tau * re;
      pole[2 * (m * i + j) + 1] = -tau * u * (rho * xi * v * first[i][j] + own * (r - q - v / 2));
    }
  });
  const powers = [squared(invert(pole, m), m)];
  for (let n = 0; n < pole.length; n++) powers[0][n] += (1 / gamma - 2) * (powers[0][n] - pole[n]);
  for (let n = 0; n < HALVINGS; n++) powers.unshift(squared(powers[0], m));
  return powers.slice(0, DOUBLINGS + 1);
}

/** Makes the discrete Fourier transform of n points, in place. Swapping the two parts gives n times its inverse. */
function transformOf(n) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => Float64Array.from(seeds(n), (k) => f((-2 * Math.PI * k) / n)));
  return (re, im) => {
    for (let i = 1, j = 0; i < n; i++) {
      for (let bit = n >> 1; !((j ^= bit) & bit);) bit >>= 1;
      if (i >= j) continue;
      const x = re[i], y = im[i]; // prettier-ignore
      re[i] = re[j];
      im[i] = im[j];
      re[j] = x;
      im[j] = y;
    }
    for (let half = 1; half < n; half *= 2) {
      for (let k = 0; k < half; k++) {
        const c = cos[(k * n) / (2 * half)], s = sin[(k * n) / (2 * half)]; // prettier-ignore
        for (let i = k, j = k + half; i < n; i += 2 * half, j += 2 * half) {
          const x = c * re[j] - s * im[j], y = c * im[j] + s * re[j]; // prettier-ignore
          re[j] = re[i] - x;
          im[j] = im[i] - y;
          re[i] += x;
          im[i] += y;
        }
      }
    }
  };
}

/** Raises values to the payoff. Euler and Maclaurin's term for each kink makes the sums over the points integrals. */
function exercise(values, payoff, strength) {
  for (let j = 0, before = 0; j < values.length; j++) {
    const gain = payoff[j] - values[j];
    if (gain > 0) values[j] = payoff[j];
    if (j > 0 && gain > 0 !== before > 0) {
      const share = before / (before - gain);
      const term = (strength * Math.abs(gain - before) * (share * share - share + 1 / 6)) / 2;
      values[j - 1] += (1 - share) * term;
      values[j] += share * term;
    }
    before = gain;
  }
}

/** Makes the price of the Bermudan on some of HESTON_DATES × 2^doublings even dates, on n log prices and m variances. */
function bermudansOf(put, n, m) {
  const axis = varianceAxis(put, m);
  const [down, up] = [reachOf(put, -1), reachOf(put, 1)];
  // The series is periodic, so the payoff fades out far below. The strike is inside, and today's spot on a point.
  const above = Math.max(up, Math.log(put.strike / put.spot) + up / 4);
  const h = (down + above) / n;
  const today = Math.round(down / h);
  const fading = n / 64;
  const payoff = Float64Array.from(seeds(n), (j) => {
    return (put.strike - put.spot * Math.exp((j - today) * h)) * -Math.expm1(-((j / (2 * fading)) ** 6));
  });
  const matrices = seeds(n / 2).map((k) => propagators(put, axis, (2 * Math.PI * k) / (n * h)));
  const [transform, mode] = [transformOf(n), new Float64Array(2 * m)];

  const step = (re, im, doublings) => {
    for (let i = 0; i < m; i++) transform(re[i], im[i].fill(0));
    for (let k = 0; k < n / 2; k++) {
      const matrix = matrices[k][doublings];
      for (let j = 0; j < m; j++) {
        mode[2 * j] = re[j][k];
        mode[2 * j + 1] = im[j][k];
      }
      for (let i = 0, at = 0; i < m; i++) {
        let x = 0, y = 0; // prettier-ignore
        for (let j = 0; j < 2 * m; j += 2, at += 2) {
          x += matrix[at] * mode[j] - matrix[at + 1] * mode[j + 1];
          y += matrix[at] * mode[j + 1] + matrix[at + 1] * mode[j];
        }
        re[i][k] = ((k ? 2 : 1) * x) / n;
        im[i][k] = ((k ? 2 : 1) * y) / n;
      }
    }
    for (let i = 0; i < m; i++) transform(im[i].fill(0, n / 2), re[i].fill(0, n / 2));
  };

  return (doublings, isDate = (_date) => true) => {
    const [re, im] = [0, 1].map(() => seeds(m).map(() => new Float64Array(n)));
    const dates = HESTON_DATES * 2 ** doublings;
    // A kink that has no time to spread over a cell before the next date is left as it is.
    const dt = put.maturity / dates;
    const strengths = axis.variances.map((v) => -Math.expm1((-4 * (v + (put.pull * dt) / 2) * dt) / h ** 2));
    for (let date = dates; date > 0; date--) {
      if (date === dates || isDate(date))
        re.forEach((values, i) => exercise(values, payoff, date === dates ? 1 : strengths[i]));
      step(re, im, doublings);
    }
    return axis.today.reduce((total, weight, i) => total + weight * re[i][today], 0);
  };
}

/** The price, with its own error. */
export function hestonEarly(trade) {
  const put = asPut(trade);
  const [fine, coarse] = [bermudansOf(put, 1024, 28), bermudansOf(put, 512, 24)];
  const least = 1e-7 * trade.spots[0];
  if (trade.exercise !== "american") {
    const dates = (trade.exerciseTimes ?? []).map((time) => Math.round((HESTON_DATES * time) / trade.maturity));
    const [price, other] = [fine, coarse].map((bermudan) => bermudan(0, (date) => dates.includes(date)));
    return { price, error: Math.abs(price - other) + least };
  }
  const values = seeds(DOUBLINGS + 1).map((doublings) => fine(doublings));
  const ofGrid = Math.abs(values[DOUBLINGS] - coarse(DOUBLINGS));
  const { price, error } = towardsAmerican(values);
  return { price: Math.max(price, put.strike - put.spot), error: 2 * (error + ofGrid) + least };
}
