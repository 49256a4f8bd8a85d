// One lognormal asset, by the analytic engines.
import { convolved } from "../../support/convolution.js";
import { earlyExercise } from "../../support/early-oracles.js";
import { onMarket, plainTrade } from "../../support/market-trades.js";
import { byBridges, randomBarrier, randomOption } from "../../support/one-asset.js";
import { seeded } from "../../support/trades.js";
import { between } from "../truths.js";

const bridged = (trade) => between(byBridges(trade, 90), byBridges(trade));

/** With one boundary. A call's rate and yield change places, so that it has the extremes of a put. */
function american(seed) {
  const { rate, dividends, ...trade } = randomOption(seed);
  const [earned, lost] = [Math.abs(rate) || 0.01, dividends];
  const carry = trade.type === "put" ? { rate: earned, dividends: lost } : { rate: lost, dividends: earned };
  return { ...trade, ...carry, exercise: "american", tolerance: [1e-5, 1e-7, 1e-9][seed % 4] };
}

function twoBoundaries(seed) {
  const { between: uniform } = seeded(seed);
  const trade = plainTrade(seed, 1);
  const [near, far] = [uniform(-0.02, 0), uniform(-0.07, -0.02)];
  const carry = trade.type === "put" ? { rate: near, dividends: far } : { rate: far, dividends: near };
  return { ...trade, ...carry, exercise: "american" };
}

const onLattices = (count, models) => ({
  count,
  draw: (seed) => onMarket(plainTrade(seed, 1), seed, { exercise: ["american"], models, shapes: [undefined, "same"] }),
  truth: (trade) => convolved(trade),
});

export const ONE_ASSET = {
  "closed form": {
    count: 100,
    draw: (seed) => ({ ...randomOption(seed), ...(seed % 2 && { payout: 5 }) }),
    truth: bridged,
  },
  "closed form, barrier": { count: 400, draw: randomBarrier, truth: bridged },
  "exercise boundary": { count: 200, draw: american, truth: earlyExercise },
  "trinomial, two boundaries": { count: 15, draw: twoBoundaries, truth: (trade) => convolved(trade) },
  "trinomial, curves and dividends": onLattices(50, [undefined, "escrowed", "escrowed", "proportional"]),
  "trinomial, spot dividends": onLattices(30, ["spot"]),
};
