// Asians and digitals under Black–Scholes.
import {
  alikeDigital,
  asianByConvolution,
  averageByConditioning,
  rainbowDigital,
} from "../../support/average-oracles.js";
import { onMarket, plainTrade } from "../../support/market-trades.js";
import { randomRainbow } from "../../support/rainbows.js";
import { randomTrade, seeded, seeds } from "../../support/trades.js";
import { between, withSpacing } from "../truths.js";

const DAY = 1 / 365;

/** Evenly spaced fixings, perhaps with one tomorrow, one today, or some that are past. They may end before maturity. */
function withFixings(trade, seed, counts, mayAdd = true) {
  const { pick, between: uniform } = seeded(seed + 6_000_000);
  const [count, end] = [pick(counts), trade.maturity * pick([1, 1, 0.9])];
  const ahead = seeds(count, 1).map((k) => (k === count ? end : (k * end) / count));
  const times = count > 1 && ahead[0] > 2 * DAY && pick([true, false]) ? [DAY, ...ahead.slice(mayAdd ? 0 : 1)] : ahead;
  const before = pick([[], [], [0], [-0.2, -0.1], [-0.1, 0]]);
  const past = before[0] < 0 && { pastAverage: trade.strike * uniform(0.9, 1.1) };
  return { ...trade, averageTimes: [...before, ...times], ...past };
}

const asDigital = (trade, seed) => ({ ...trade, payout: seeded(seed).pick([1, 10, 1e6]) });

function oneLeg(seed) {
  const isGeometric = seed % 5 === 0;
  const flat = isGeometric ? plainTrade(seed, 3, "geometric") : plainTrade(seed, 1);
  const models = isGeometric ? [undefined, "proportional"] : [undefined, "proportional", "escrowed"];
  const trade = seed % 2 ? randomTrade(seed, 1) : onMarket(flat, seed, { models, shapes: [undefined, "same"] });
  return withFixings(trade, seed, [2, 3, 4, 6, 12, 12, 26, 52]);
}

function twoByTwo(seed) {
  const options = { models: [undefined, "proportional", "escrowed"], shapes: [undefined, "different"], tame: true };
  const trade = seed % 3 ? randomTrade(seed, 2, { mild: true }) : onMarket(plainTrade(seed, 2), seed, options);
  const averaged = withFixings(trade, seed, [2], false);
  return seed % 2 ? averaged : asDigital(averaged, seed);
}

function alike(seed) {
  const { pick, between: uniform, normal } = seeded(seed);
  const [assets, correlation, vols, maturity] = [
    pick([4, 8, 16]),
    uniform(0.1, 0.9),
    uniform(0.1, 0.4),
    uniform(0.1, 2),
  ];
  const strike = 100 * Math.exp(vols * Math.sqrt(maturity * (correlation + 1 / assets)) * normal());
  const spots = seeds(assets).map(() => 100);
  return asDigital({ type: pick(["put", "call"]), spots, vols, correlation, maturity, strike, rate: 0.03 }, seed);
}

const rainbow = (seed) => randomRainbow(seed, [2, 3, 4, 5, 7, 12, 20][seed % 7], { factors: 1 + (seed % 2) });
const convolved = (trade) => between(asianByConvolution(trade), asianByConvolution(trade, 1.6));
const conditioned = (h) => withSpacing(averageByConditioning, h);

export const AVERAGES = {
  "asian on 1": { count: 35, draw: oneLeg, truth: convolved },
  "digital asian on 1": { count: 15, draw: (seed) => asDigital(oneLeg(seed), seed), truth: convolved },
  "asian on 2": { count: 12, draw: twoByTwo, truth: conditioned(0.22) },
  "digital on 2": { count: 20, draw: (seed) => asDigital(randomTrade(seed, 2), seed), truth: conditioned(0.002) },
  "digital on 3": { count: 20, draw: (seed) => asDigital(randomTrade(seed, 3), seed), truth: conditioned(0.05) },
  "digital on 4 to 16 alike": {
    count: 6,
    draw: alike,
    truth: (trade) => between(alikeDigital(trade, 5e-4), alikeDigital(trade, 1e-3)),
  },
  "digital rainbow": {
    count: 14,
    draw: (seed) => asDigital(rainbow(seed).trade, seed),
    truth(trade, seed) {
      const { exposures } = rainbow(seed);
      return between(rainbowDigital(trade, exposures, 0.1), rainbowDigital(trade, exposures, 0.13));
    },
  },
};
