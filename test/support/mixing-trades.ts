// Two assets with random volatilities. The first of `HESTON` breaks the Feller condition.
export const CONTRACT = { type: "put", spots: [100, 95], strike: 100, maturity: 1, rate: 0.03, correlation: 0.6 };
const REVERTING = { kappa: [1.5, 2], rho: [-0.7, -0.4] };
export const HESTON = {
  ...CONTRACT,
  ...REVERTING,
  model: "heston",
  v0: [0.04, 0.09],
  theta: [0.04, 0.09],
  xi: [0.8, 0.4],
};
export const SIGNED = {
  ...CONTRACT,
  ...REVERTING,
  model: "schobelzhu",
  y0: [0.2, 0.3],
  theta: [0.2, 0.3],
  xi: [0.3, 0.2],
};
export const GEOMETRIC = { ...SIGNED, payoff: "geometric" };
