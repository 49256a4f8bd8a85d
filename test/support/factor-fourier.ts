// A European under Scott's or Stein and Stein's model, at any correlation. Neither has a closed transform, so
// f(y) = E[(S/F)^z] at z = ½ + ik is found on a grid in the factor y alone, from
//
//   ∂f/∂τ = ½ξ² f″ + (κ(θ − y) + zρξσ) f′ − ½σ²(k² + ¼) f,   f = 1 at τ = 0,
//
// and inverted by Lewis's (2001) formula.

const VOLATILITY = { scott: Math.exp, steinstein: Math.abs };
/** Of the two-stage, L-stable Runge–Kutta scheme (Alexander 1977). */
const GAMMA = 1 - Math.SQRT1_2;

/** Equal cells, with today's y on a node. Under Stein and Stein the kink at 0 is on one too, if it is in reach. */
function gridOf({ model, y0, theta, kappa, xi, maturity }, fineness) {
  const deviation = xi * Math.sqrt(-Math.expm1(-2 * kappa * maturity) / (2 * kappa));
  const margin = 7 * deviation + Math.abs(y0 - theta) / 4;
  const [low, high] = [Math.min(y0, theta) - margin, Math.min(5, Math.max(y0, theta) + margin)];
  const wanted = Math.min((high - low) / 50, 0.25);
  const cell = model === "steinstein" && low < 0 ? y0 / Math.ceil(y0 / wanted) : wanted;
  const [below, above] = [y0 - low, high - y0].map((length) => fineness * Math.ceil(length / cell));
  const h = cell / fineness;
  return { h, today: below, nodes: Array.from({ length: below + above + 1 }, (_, j) => y0 + (j - below) * h) };
}

/** The operator's three diagonals, each as its real and imaginary parts. At the ends only the mean reversion is kept. */
function operatorOf({ model, kappa, theta, xi, rho }, { h, nodes }, k) {
  const [down, centre, up] = [0, 1, 2].map(() => [0, 1].map(() => new Float64Array(nodes.length)));
  nodes.forEach((y, j) => {
    const sigma = VOLATILITY[model](y);
    const [drift, lever, spread] = [(kappa * (theta - y)) / (2 * h), (rho * xi * sigma) / (2 * h), (xi / h) ** 2 / 2];
    if (j === 0) up[0][j] = 2 * drift;
    else if (j === nodes.length - 1) down[0][j] = -2 * drift;
    else {
      [down[0][j], down[1][j]] = [spread - drift - lever / 2, -k * lever];
      [up[0][j], up[1][j]] = [spread + drift + lever / 2, k * lever];
    }
    centre[0][j] = -down[0][j] - up[0][j] - (sigma ** 2 * (k * k + 0.25)) / 2;
  });
  return { down, centre, up };
}

/** Solves (I − αA) x = r in place, by the Thomas algorithm in complex numbers. */
function solve({ down, centre, up }, alpha, [re, im], [aheadRe, aheadIm]) {
  for (let j = 0, cr = 0, ci = 0, xr = 0, xi = 0; j < re.length; j++) {
    const lr = alpha * down[0][j], li = alpha * down[1][j]; // prettier-ignore
    const pr = 1 - alpha * centre[0][j] - (lr * cr - li * ci), pi = -(lr * ci + li * cr); // prettier-ignore
    const sr = pr / (pr * pr + pi * pi), si = -pi / (pr * pr + pi * pi); // prettier-ignore
    const rr = re[j] + lr * xr - li * xi, ri = im[j] + lr * xi + li * xr; // prettier-ignore
    re[j] = xr = rr * sr - ri * si;
    im[j] = xi = rr * si + ri * sr;
    aheadRe[j] = cr = alpha * (up[0][j] * sr - up[1][j] * si);
    aheadIm[j] = ci = alpha * (up[0][j] * si + up[1][j] * sr);
  }
  for (let j = re.length - 2; j >= 0; j--) {
    re[j] += aheadRe[j] * re[j + 1] - aheadIm[j] * im[j + 1];
    im[j] += aheadRe[j] * im[j + 1] + aheadIm[j] * re[j + 1];
  }
}

function transform(trade, grid, k, steps) {
  const operator = operatorOf(trade, grid, k);
  const [f, stage, scratch] = [0, 1, 2].map(() => [0, 1].map(() => new Float64Array(grid.nodes.length)));
  const alpha = (GAMMA * trade.maturity) / steps;
  f[0].fill(1);
  for (let step = 0; step < steps; step++) {
    stage.forEach((part, p) => part.set(f[p]));
    solve(operator, alpha, stage, scratch);
    f.forEach((part, p) => {
      for (let j = 0; j < part.length; j++) part[j] += (1 / GAMMA - 1) * (stage[p][j] - part[j]);
    });
    solve(operator, alpha, f, scratch);
  }
  return f.map((part) => part[grid.today]);
}

/** The trapezoidal rule in t, with k = ½ sinh t. */
function priceAt(trade, fineness, dt) {
  const { type, spots, strike, maturity, rate, dividends } = trade;
  const [asset, cash] = [spots[0] * Math.exp(-dividends * maturity), strike * Math.exp(-rate * maturity)];
  const [grid, moneyness] = [gridOf(trade, fineness), Math.log(asset / cash)];
  const steps = fineness * Math.ceil(12 + 2 * Math.sqrt(trade.kappa * maturity));
  let integral = 0;
  for (let t = 0, size = 1; size > 1e-9; t += dt) {
    const k = Math.sinh(t) / 2;
    const [re, im] = transform(trade, grid, k, steps);
    integral += ((t === 0 ? 1 : 2) * dt * (re * Math.cos(k * moneyness) - im * Math.sin(k * moneyness))) / Math.cosh(t);
    size = Math.hypot(re, im) / Math.cosh(t);
  }
  return (type === "call" ? asset : cash) - (Math.sqrt(asset * cash) * integral) / Math.PI;
}

/** Extrapolated twice from three grids. The error is the last correction, and what a coarser integral changes. */
export function fourierOnGrid(trade) {
  const [coarse, middle, fine] = [2, 4, 8].map((fineness) => priceAt(trade, fineness, 0.06));
  const [first, second] = [(4 * middle - coarse) / 3, (4 * fine - middle) / 3];
  const error = Math.abs(second - first) / 3 + 2 * Math.abs(priceAt(trade, 2, 0.03) - coarse) + 2e-9 * trade.spots[0];
  return { price: second + (second - first) / 7, error };
}
