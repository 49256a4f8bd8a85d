// Trades as users keep them in JSON: the input from which a release is recorded. Tests read the record, not this.
const OPTION = { type: "put", strike: 100, maturity: 1, rate: 0.05 };
const ONE = { ...OPTION, spots: 100, vols: 0.25, dividends: 0.01 };
const TWO = { ...OPTION, spots: [95, 105], vols: [0.3, 0.2], correlation: 0.4, dividends: [0.02, 0] };
// prettier-ignore
const CORRELATION = [[1, 0.5, 0.2], [0.5, 1, -0.1], [0.2, -0.1, 1]];
// prettier-ignore
const COVARIANCE = [[0.09, 0.024], [0.024, 0.04]];
const THREE = { ...OPTION, spots: [90, 100, 115], vols: [0.3, 0.2, 0.25], correlation: CORRELATION };
const BY_COVARIANCE = { ...OPTION, spots: [95, 105], covariance: COVARIANCE };
const many = (length) => ({
  ...OPTION,
  spots: Array.from({ length }, (_, i) => 90 + ((7 * i) % 21)),
  vols: Array.from({ length }, (_, i) => (20 + ((11 * i) % 17)) / 100),
  correlation: 0.5,
});
const FACTOR = { ...OPTION, spots: 100, maturity: 0.5, kappa: 2, xi: 0.3, rho: -0.5 };
const HESTON = { ...FACTOR, model: "heston", v0: 0.05, theta: 0.06 };
const STEIN = { ...FACTOR, model: "steinstein", y0: 0.25, theta: 0.2, xi: 0.15 };
const SCOTT = { ...FACTOR, model: "scott", y0: -1.4, theta: -1.5 };
const OWN_JUMPS = { jumpIntensity: 0.5, jumpUpProbability: 0.3, jumpUpRate: 12, jumpDownRate: 8 };
const MARKET_JUMPS = {
  marketJumpIntensity: 0.3,
  marketJumpUpProbability: 0.2,
  marketJumpUpRate: 15,
  marketJumpDownRate: 7,
};
const KOU = { ...ONE, model: "kou", ...OWN_JUMPS };
const FX = {
  ...{ model: "fx", type: "call", spots: 1.1, strike: 1.15, maturity: 2, rate: 0.03, foreignRate: 0.02, vols: 0.1 },
  ...{ rateKappa: [0.1, 0.05], rateTheta: [0.035, 0.03], rateVols: [0.01, 0.008], correlation: CORRELATION },
};
const AMERICAN = { exercise: "american" };
const BERMUDAN = { exercise: "bermudan", exerciseTimes: [0.2, 0.4] };
const DOWN_OUT = { barrierType: "down-out", barrier: 80 };
const COMPOUND = { outerType: "call", outerStrike: 4, outerMaturity: 0.25 };
const LOOSE = { tolerance: 1e-4 };

export const TRADES = {
  "a put": ONE,
  "a call at a negative rate": { ...ONE, type: "call", rate: -0.01 },
  "an option at expiry": { ...ONE, maturity: 0, strike: 110 },
  "an option with no volatility": { ...ONE, vols: 0, strike: 110 },
  "an American put": { ...ONE, ...AMERICAN },
  "an American call with a yield": { ...ONE, ...AMERICAN, type: "call", dividends: 0.08 },
  "an American at a level": { ...ONE, ...AMERICAN, level: 5 },
  "a Bermudan": { ...ONE, ...BERMUDAN },
  "a Bermudan taken today": { ...ONE, ...BERMUDAN, exerciseTimes: [0, 0.5], strike: 160 },
  "a basket": TWO,
  "a basket by its covariance": BY_COVARIANCE,
  "a spread": { ...TWO, weights: [1, -1], strike: -5 },
  "an exchange option": { ...TWO, type: "call", weights: [1, -1], strike: 0 },
  "perfectly correlated assets": { ...TWO, correlation: 1 },
  "a basket to a tolerance": { ...THREE, weights: [0.5, 0.3, 0.2], tolerance: 1e-8 },
  "a basket at a level": { ...THREE, level: 4 },
  "a basket by quadrature": { ...THREE, method: "quadrature" },
  "a basket by combination": { ...THREE, method: "combination" },
  "a basket by combination at a level": { ...THREE, method: "combination", level: 5 },
  "a basket by Galerkin": { ...TWO, method: "galerkin", ...LOOSE },
  "an American basket": { ...THREE, ...AMERICAN, ...LOOSE },
  "a Bermudan basket": { ...TWO, ...BERMUDAN },
  "thirty assets": many(30),
  "a geometric basket": { ...THREE, payoff: "geometric" },
  "an American geometric basket": { ...many(7), payoff: "geometric", ...AMERICAN },
  "rank 1": { ...many(8), rank: 1 },
  "rank 1, order 1": { ...many(8), rank: 1, order: 1 },
  "rank 2, order 2": { ...many(8), rank: 2, order: 2 },
  "an American of rank 1, order 1": { ...THREE, ...AMERICAN, rank: 1, order: 1, ...LOOSE },
  "a best-of call": { ...TWO, payoff: "best", type: "call" },
  "a worst-of put": { ...THREE, payoff: "worst", weights: [1.1, 1, 0.9] },
  "a worst-of on eight": { ...many(8), payoff: "worst", ...LOOSE },
  "a worst-of at a level": { ...THREE, payoff: "worst", level: 4 },
  "a best-of by combination": { ...TWO, payoff: "best", method: "combination", ...LOOSE },
  "an American worst-of": { ...TWO, payoff: "worst", ...AMERICAN, ...LOOSE },
  "a Bermudan best-of": { ...TWO, payoff: "best", ...BERMUDAN, ...LOOSE },
  "a down-and-out": { ...ONE, ...DOWN_OUT },
  "a down-and-in": { ...ONE, ...DOWN_OUT, barrierType: "down-in" },
  "an up-and-out": { ...ONE, type: "call", barrierType: "up-out", barrier: 140 },
  "an up-and-in at a level": { ...ONE, type: "call", barrierType: "up-in", barrier: 140, level: 5 },
  "a barrier beside a weight": { ...ONE, ...DOWN_OUT, weights: 2, strike: 200 },
  "a barrier already hit": { ...ONE, barrierType: "down-in", barrier: 105 },
  "an American knock-out": { ...ONE, ...DOWN_OUT, ...AMERICAN, ...LOOSE },
  "a call on a put": { ...ONE, ...COMPOUND },
  "a put on a call": { ...ONE, ...COMPOUND, type: "call", outerType: "put", outerStrike: 10 },
  Heston: HESTON,
  "Heston at a level": { ...HESTON, level: 4 },
  "Heston by combination": { ...HESTON, method: "combination", ...LOOSE },
  "Heston by Galerkin": { ...HESTON, method: "galerkin", ...LOOSE },
  "a Heston American": { ...HESTON, ...AMERICAN, ...LOOSE },
  "a Heston Bermudan": { ...HESTON, ...BERMUDAN, ...LOOSE },
  "a Heston knock-out": { ...HESTON, ...DOWN_OUT, ...LOOSE },
  "a Heston compound": { ...HESTON, ...COMPOUND, ...LOOSE },
  "a Heston basket": { ...HESTON, spots: [95, 105], v0: [0.05, 0.04], correlation: 0.5, tolerance: 1e-3 },
  "Stein–Stein": { ...STEIN, ...LOOSE },
  "Schöbel–Zhu": { ...STEIN, model: "schobelzhu", ...LOOSE },
  Scott: { ...SCOTT, ...LOOSE },
  Kou: KOU,
  "Kou by the θ scheme": { ...KOU, timeScheme: "theta", ...LOOSE },
  "Kou by hp-DG at a level": { ...KOU, timeScheme: "hpdg", level: 4 },
  "a Kou basket with market jumps": { ...TWO, model: "kou", ...MARKET_JUMPS, ...LOOSE },
  "a geometric Kou basket": { ...TWO, model: "kou", payoff: "geometric", ...OWN_JUMPS, ...LOOSE },
  FX,
  "an FX knock-out": { ...FX, barrierType: "up-out", barrier: 1.5, ...LOOSE },
  "an FX Bermudan": { ...FX, type: "put", ...BERMUDAN, ...LOOSE },
  "an FX American": { ...FX, type: "put", ...AMERICAN, tolerance: 1e-3 },
};

export const TRADES_WITH_GREEKS = {
  "a basket": TWO,
  "a basket in desk units": { ...THREE, units: "desk" },
  "an American": { ...ONE, ...AMERICAN },
  "a worst-of": { ...TWO, payoff: "worst" },
  "a knock-out": { ...ONE, ...DOWN_OUT, ...LOOSE },
  Heston: { ...HESTON, ...LOOSE },
  Kou: { ...KOU, ...LOOSE },
  FX: { ...FX, ...LOOSE },
};

/** Coarse trades on which terms are tried. Each term is tried on the first that has it. */
export const HOSTS = [
  { ...TWO, payoff: "basket", weights: [0.4, 0.6], exercise: "european", model: "blackscholes", method: "auto" },
  { ...ONE, units: "desk" },
  { ...THREE, rank: 1, order: 1 },
  BY_COVARIANCE,
  { ...ONE, ...BERMUDAN },
  { ...ONE, ...DOWN_OUT },
  { ...ONE, ...COMPOUND },
  HESTON,
  STEIN,
  { ...STEIN, model: "schobelzhu" },
  SCOTT,
  { ...KOU, ...MARKET_JUMPS, timeScheme: "theta" },
  FX,
]
  .map((trade) => ({ ...trade, level: 1 }))
  .concat({ ...ONE, ...LOOSE });

/** As many assets as each product takes, at expiry so that nothing is solved. */
export const LARGEST = [
  [500, ONE],
  [100, { ...ONE, ...AMERICAN }],
  [20, { ...ONE, payoff: "worst" }],
  [5, { ...ONE, payoff: "best", ...AMERICAN }],
  [3, HESTON],
  [3, KOU],
].map(([assets, trade]) => ({ assets, trade: { ...trade, correlation: 0.3, maturity: 0 } }));
