// A small market, and trades that pick from it.
export const NAMES = ["ACME", "BOLT", "CORE", "IDLE"];
export const MARKET = {
  names: NAMES,
  spots: [100, 50, 80, 10],
  vols: [0.3, 0.25, 0.2, 0.4],
  correlation: 0.4,
  rate: 0.03,
};
export const PUT = { assets: "ACME", type: "put", strike: 95, maturity: 1 };
export const NOTE = {
  ...{ assets: "ACME", type: "note", maturity: 1, observationTimes: "quarterly", coupon: 0.02, couponBarrier: 0.8 },
  ...{ autocallBarrier: 1.05, knockIn: 0.7, barrierTimes: "maturity" },
};
