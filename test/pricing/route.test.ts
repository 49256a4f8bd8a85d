// docs/manual/offered.md is this test's snapshot. After changing an engine's offers, run `npx vitest run route -u`.
import { format } from "prettier";
import { expect, it, onTestFinished } from "vitest";
import { greeks } from "../../src/library.js";
import { ADI } from "../../src/pricing/engines/adi.js";
import { ADJUSTMENTS, CURVES, FEATURES, LAW_AT_MATURITY } from "../../src/pricing/features.js";
import { allEngines, route } from "../../src/pricing/route.js";
import { exerciseStyle } from "../../src/products/product.js";
import { resolved } from "../support/resolved.js";

const PUT = { type: "put", spots: [100], strike: 100, maturity: 1, rate: 0.05, vols: 0.2 };
const { product, market } = resolved(PUT);
const withEvent = (event) => ({ product: { ...product, events: [{ time: 1, ...event }, ...product.events] } });

it.each([
  ["cliquet", withEvent({ kind: "cliquet" })],
  ["floor", { product: { ...product, underlying: { ...product.underlying, floor: 1 } } }],
  ["lookback", { product: { ...product, payoff: { ...product.payoff, kind: "lookback" } } }],
  ["median", { product: { ...product, underlying: { kind: "median", weights: [1] } } }],
  ["cap", { product: { ...product, cap: 10 } }],
  ["defaultIntensity", { market: { ...market, defaultIntensity: 0.02 } }],
  ["sabr", { model: { name: "sabr", parameters: {} } }],
])("refuses %s, which no engine names", (feature, change) => {
  expect(() => route({ ...resolved(PUT), ...change })).toThrow(`trade: ${feature} is not offered.`);
});

const STEIN = { vols: undefined, model: "steinstein", y0: 0.2, kappa: 2, theta: 0.2, xi: 0.3, rho: 0 };
const ON_PERFORMANCE = { payoff: "geometric", initialSpots: 100, strike: 1, barrierType: "down-out", barrier: 0.6 };

it.each([
  [
    { type: "note", strike: 1, knockIn: 0.6, barrierTimes: "continuous", callTimes: "quarterly" },
    /^barrierTimes: is continuous, but .* an issuer's call.* is offered only on dates/,
  ],
  [
    { ...STEIN, ...ON_PERFORMANCE, maturity: 0 },
    /^maturity: is today, but .* a knock-out\) is offered only before then/,
  ],
  [
    { exercise: "bermudan", exerciseTimes: [0.5], cashDividends: [[0.5, 2]], dividendModel: "spot" },
    /Try it without dividendModel spot/,
  ],
])("names the cause where every engine that offers %j declines it", (terms, message) => {
  const { declines } = ADI;
  onTestFinished(() => void Object.assign(ADI, { declines }));
  Object.assign(ADI, { declines: () => true });
  expect(() => route(resolved({ ...PUT, ...terms }))).toThrow(message);
});

it.each([
  [{ type: "call" }, false],
  [{ type: "call", dividends: 0.01 }, true],
  [{ type: "call", rate: -0.01 }, true],
  [{}, true],
  [{ rate: 0 }, false],
  [{ rate: -0.01, dividends: -0.01 }, true],
  [{ rate: 0, barrierType: "down-out", barrier: 80 }, true],
  [{ type: "call", payoff: "best", spots: [100, 100], correlation: 0 }, false],
  [{ type: "call", payoff: "worst", spots: [100, 100], correlation: 0 }, true],
  // The square root of an asset has a yield of r/2 + σ²/8, though the asset has none.
  [{ type: "call", payoff: "geometric", weights: 0.5 }, true],
])("with %j, solves an American as one: %s", (terms, canPay) => {
  const { solved } = route(resolved({ ...PUT, exercise: "american", ...terms }));
  expect(exerciseStyle(solved.product)).toBe(canPay ? "american" : "european");
});

it.each([{}, { payoff: "worst", spots: [104, 110], correlation: 0 }])(
  "an expiring American with %j has no time to gain from",
  (terms) => {
    const call = { ...PUT, type: "call", spots: [104], maturity: 0, dividends: 0.09, ...terms };
    expect(greeks(call).theta).toBeCloseTo(104 * 0.09 - 100 * 0.05, 6);
    expect(greeks({ ...call, exercise: "american" })).toMatchObject({ theta: 0, method: greeks(call).method });
  },
);

const INTRODUCTION = `<!-- Generated from the engines' offers by \`npx vitest run route -u\`. -->

# What is offered

A trade is priced if one row has its model, its payoff and everything else that it uses. Every row takes European exercise.
\`method\` \`auto\` takes the first such row as a rule. Anything else is refused by name, with the nearest thing that is offered.
With \`localvol\`, cash dividends are always proportional. "Performance" is \`initialSpots\` on a geometric basket.`;

/** Each takes in the one before it. */
const MARKETS = [
  ["flat markets", ADJUSTMENTS],
  ["curves", CURVES],
  ["all curves", LAW_AT_MATURITY],
  ["any market", [...LAW_AT_MATURITY, "spot"]],
];
const SHORTER = {
  scale: "performance",
  onDates: "barrier on dates",
  rateCurve: "rate curve",
  dividendCurve: "yield or forward curve",
  volShapes: "volatility curves of unlike shapes",
  escrowed: "escrowed dividends",
  proportional: "proportional dividends",
  spot: "spot dividends",
};
const inWords = (features) =>
  features
    .map((one) => SHORTER[one] ?? FEATURES[one][1])
    .join(", ")
    .replace(/\ban? | exercise/g, "");

const KEY = MARKETS.map(([name, features], k) => {
  const [before, taken = []] = MARKETS[k - 1] ?? [];
  return `- **${name}**: ${before ? `${before}, ` : ""}${inWords(features.filter((one) => !taken.includes(one)))}.`;
}).join("\n");

/** With the widest of MARKETS that they hold called by its name. */
function shortly(features) {
  const [name, taken = []] = MARKETS.findLast(([, all]) => all.every((one) => features.includes(one))) ?? [];
  return [inWords(features.filter((one) => !taken.includes(one))), name && `**${name}**`].filter(Boolean).join(", ");
}

it("docs/manual/offered.md lists the engines' offers as they are now", async () => {
  const rows = allEngines().flatMap(({ title, method, offers }) =>
    offers.map(({ features, assets }) => {
      const of = (term) => features.filter((one) => FEATURES[one][0] === term);
      const [models, payoffs] = [of("model"), of("payoff")];
      const others = features.filter((one) => ![...models, ...payoffs].includes(one));
      const cells = [models.join(", "), payoffs.join(", "), shortly(others), assets, title, `\`${method}\``];
      return `| ${cells.join(" | ")} |`;
    }),
  );
  const table = ["| Model | Payoff | With any of | Assets | Engine | `method` |", "|-|-|-|-|-|-|", ...rows].join("\n");
  const page = await format(`${INTRODUCTION}\n\n${KEY}\n\n${table}`, { parser: "markdown" });
  await expect(page).toMatchFileSnapshot("../../docs/manual/offered.md");
});
