// Seeded trades such as an equity desk holds, of every kind that is offered. None states an accuracy or a method.

// Park and Miller's generator.
let state = 1;
const between = (low, high) => low + ((high - low) * (state = (state * 16807) % 2147483647)) / 2147483647;
const oneOf = (...choices) => choices[Math.floor(between(0, choices.length))];
const each = (assets, low, high) => Array.from({ length: assets }, () => between(low, high));

function market(assets) {
  const loadings = each(assets, 0.5, 0.85);
  const correlation = loadings.map((a, i) => loadings.map((b, j) => (i === j ? 1 : a * b)));
  return { spots: each(assets, 95, 105), rate: between(0.01, 0.05), dividends: each(assets, 0, 0.03), correlation };
}

/** Gatheral and Jacquier's SSVI, rounded to a basis point. */
function volSurface(assets) {
  const quotes = each(assets, 0.18, 0.35).flatMap((vol, asset) => {
    const rho = between(-0.7, -0.3);
    return [0.25, 0.5, 1, 2, 3].flatMap((time) =>
      [60, 70, 80, 90, 100, 110, 120, 140].map((strike) => {
        const skew = (0.8 * Math.log(strike / 100)) / (vol * Math.sqrt(time));
        const quote = vol * Math.sqrt((1 + rho * skew + Math.sqrt((skew + rho) ** 2 + 1 - rho ** 2)) / 2);
        return [asset + 1, time, strike, Number(quote.toFixed(4))];
      }),
    );
  });
  return [["asset", "expiry", "strike", "vol"], ...quotes];
}

const reverting = (assets) => ({ kappa: each(assets, 1, 3), rho: each(assets, -0.8, -0.5) });
const MODELS = {
  flat: (assets) => ({ vols: each(assets, 0.15, 0.4) }),
  dividends: (assets) => ({
    ...MODELS.flat(assets),
    cashDividends: [0, 0.5, 1, 1.5].map((later) => [between(0.05, 0.45) + later, ...each(assets, 0.5, 1.5)]),
    dividendModel: oneOf("escrowed", "proportional", "spot"),
  }),
  curves: (assets) => ({
    rate: undefined,
    rateCurve: [0.25, 1, 3].map((time) => [time, between(0.02, 0.04)]),
    volCurve: [0.25, 1, 3].map((time) => [time, ...each(assets, 0.22, 0.32)]),
  }),
  quanto: (assets) => ({
    ...{ ...MODELS.flat(assets), assetRates: each(assets, 0, 0.05) },
    ...{ fxVols: each(assets, 0.07, 0.14), fxCorrelation: each(assets, -0.4, 0.4) },
  }),
  smile: (assets) => ({ volSurface: volSurface(assets) }),
  heston: (assets) => ({
    ...{ model: "heston", ...reverting(assets), xi: each(assets, 0.3, 0.8) },
    ...{ v0: each(assets, 0.03, 0.09), theta: each(assets, 0.03, 0.09) },
  }),
  schobelzhu: (assets) => ({
    ...{ model: "schobelzhu", ...reverting(assets), xi: each(assets, 0.1, 0.3) },
    ...{ y0: each(assets, 0.15, 0.3), theta: each(assets, 0.15, 0.3) },
  }),
  steinstein: (assets) => ({ ...MODELS.schobelzhu(assets), model: "steinstein" }),
  scott: (assets) => ({
    ...{ model: "scott", ...reverting(assets), xi: each(assets, 0.4, 1) },
    ...{ y0: each(assets, -1.8, -1.2), theta: each(assets, -1.8, -1.2) },
  }),
  kou: (assets) => ({
    ...{ model: "kou", ...MODELS.flat(assets), jumpIntensity: each(assets, 0.2, 1.5) },
    ...{ jumpUpProbability: 0.3, jumpUpRate: each(assets, 15, 30), jumpDownRate: each(assets, 6, 15) },
  }),
  fx: () => ({
    ...{ model: "fx", vols: between(0.07, 0.14), foreignRate: between(0, 0.04), rateKappa: each(2, 0.05, 0.3) },
    ...{
      rateTheta: each(2, 0.01, 0.04),
      rateVols: each(2, 0.005, 0.012),
      dividends: undefined,
      correlation: undefined,
    },
  }),
};

const option = (terms) => () => ({ type: "put", strike: between(90, 110), maturity: between(0.25, 2), ...terms });
const note = (terms) => () => ({
  ...{ type: "note", maturity: oneOf(1, 2, 3), observationTimes: "quarterly", coupon: between(0.015, 0.03) },
  ...{ knockIn: between(0.5, 0.7), barrierTimes: "maturity", ...terms },
});
const CONTRACTS = {
  european: option({}),
  american: option({ exercise: "american" }),
  bermudan: option({ exercise: "bermudan", exerciseTimes: "quarterly" }),
  spread: option({ type: "call", weights: [1, -1], strike: 5 }),
  "worst-of": option({ payoff: "worst" }),
  "best-of": option({ type: "call", payoff: "best" }),
  "american worst-of": option({ payoff: "worst", exercise: "american" }),
  digital: option({ payout: 10 }),
  asian: option({ averageTimes: "monthly" }),
  barrier: option({ barrierType: "down-in", barrier: 75 }),
  "daily barrier": option({ barrierType: "down-in", barrier: 75, barrierTimes: "daily" }),
  compound: option({ outerType: "call", outerStrike: 5, outerMaturity: 0.2 }),
  phoenix: note({ autocallBarrier: 1, couponBarrier: 0.7, memory: true }),
  "basket phoenix": note({ payoff: "basket", autocallBarrier: 1, couponBarrier: 0.7, memory: true }),
  "reverse convertible": note({ maturity: 1, barrierTimes: "daily" }),
  "callable note": note({ maturity: 2, callTimes: "quarterly", couponBarrier: 0.7 }),
};

/** For each contract, the numbers of assets under each model. */
const KINDS = {
  european: {
    flat: [1, 5, 30],
    curves: [5],
    quanto: [3],
    dividends: [1, 3],
    smile: [1, 3, 5],
    heston: [1, 2, 3],
    schobelzhu: [1, 2],
    steinstein: [1],
    scott: [1],
    kou: [1, 3],
    fx: [1],
  },
  american: {
    flat: [1, 3, 10],
    curves: [1, 3],
    dividends: [1, 2],
    smile: [1, 2],
    heston: [1],
    schobelzhu: [1],
    fx: [1],
  },
  bermudan: { flat: [1, 5] },
  spread: { flat: [2] },
  "best-of": { flat: [3] },
  "worst-of": { flat: [2, 3, 5], smile: [3], heston: [3] },
  "american worst-of": { flat: [2, 3] },
  digital: { flat: [1, 3], smile: [1], heston: [1] },
  asian: { flat: [1, 5], smile: [1], heston: [1], kou: [1] },
  barrier: { flat: [1, 3], smile: [1], heston: [1], fx: [1] },
  "daily barrier": { flat: [1, 3] },
  compound: { flat: [1], heston: [1] },
  phoenix: { flat: [1, 3, 5], curves: [3], quanto: [3], dividends: [3], smile: [1, 3, 5], heston: [3], kou: [3] },
  "basket phoenix": { flat: [2, 3] },
  "reverse convertible": { flat: [1, 3], smile: [3] },
  "callable note": { flat: [1, 3], smile: [2] },
};

export const ORDINARY = Object.entries(KINDS).flatMap(([contract, models]) =>
  Object.entries(models).flatMap(([model, counts]) =>
    counts.map((assets) => ({
      name: `${contract}, ${model}, ${assets}`,
      draw(seed) {
        state = ((seed + assets) * 48271 ** 2) % 2147483647;
        return { ...market(assets), ...MODELS[model](assets), ...CONTRACTS[contract]() };
      },
    })),
  ),
);
