import { expect, it } from "vitest";
import { gaussHermite, sincRule, trapezoid } from "../../src/methods/rules.js";

const mean = ({ nodes, weights }, f) => nodes.reduce((total, x, m) => total + weights[m] * f(x, m), 0);

it.each([1, 3, 5, 13, 33])("has the normal moments up to order 2n − 1 with %i Gauss–Hermite nodes", (n) => {
  for (let k = 0, moment = 1; k < n; moment *= 2 * k + 1, k++) {
    expect(mean(gaussHermite(n), (x) => x ** (2 * k)) / moment).toBeCloseTo(1, 10);
  }
});

it("has the lognormal mean with equal spacing", () => {
  expect(mean(trapezoid(49, 10), (x) => Math.exp(2 * x)) / Math.exp(2)).toBeCloseTo(1, 13);
});

it.each([
  ["Gauss–Hermite", gaussHermite(13)],
  ["sinc", sincRule(39, 6.5)],
])("steps the martingale exp(bz − b²t/2) back in time with the %s modes", (_, rule) => {
  const martingale = (t) => (x) => Math.exp(0.4 * Math.sqrt(t) * x - 0.08 * t);
  const amplitudes = rule.modes.map(
    (mode, k) => mean(rule, (x, m) => martingale(1)(x) * mode[m]) * 0.3 ** (rule.orders[k] / 2),
  );
  rule.nodes.forEach((x, m) => {
    const stepped = rule.modes.reduce((total, mode, k) => total + amplitudes[k] * mode[m], 0);
    if (Math.abs(x) < 3) expect(stepped).toBeCloseTo(martingale(0.3)(x), 6);
  });
});
