// European trades on sparse wavelet spaces: jump and multi-asset volatility models, which no other engine prices, and
// as a second method whatever else has at most eight axes.
import { unpack } from "../../engines/galerkin/outcome.js";
import { isRegularCompound, knownValue } from "../../engines/galerkin/parts.js";
import { GalerkinScheme } from "../../engines/galerkin/scheme.js";
import type { GalerkinProblem } from "../../engines/galerkin/solve.js";
import type { LegScheme } from "../../engines/lognormal/leg-scheme.js";
import type { Variants } from "../../engines/variants.js";
import { sum } from "../../math/vectors.js";
import { dynamicsOf } from "../../models/dynamics.js";
import { momentParts } from "../../models/jumps.js";
import { PricingError, show } from "../../trade/errors.js";
import { checkNoise } from "../../trade/model-rules.js";
import { MODEL_TERMS } from "../../trade/model-terms.js";
import { intrinsicValue, isRainbow } from "../../trade/payoff.js";
import type { ValidTrade } from "../../trade/trade.js";
import { bumpedRule } from "../bumps.js";
import type { Family, GreekRule } from "../family.js";
import { CENTRAL, type Differencing, entriesOf } from "../stencils.js";
import { BASKETS } from "./baskets.js";

const MOST_ASSETS = 8;
const GREEKS_AIM = 1e-3;
/** Bumps that share one solution have no noise to bear, and a short one suits a narrow distribution. A compound's do not. */
const SHORT: Differencing = { ...CENTRAL, step: 1e-3 };

export function needsGalerkin({ model, spots }: ValidTrade): boolean {
  return model === "kou" || (model !== "blackscholes" && spots.length > 1);
}

export function suitsGalerkin(trade: ValidTrade): boolean {
  const { model, exercise, spots, rank, barrierType, outerType, maturity } = trade;
  if (model === "fx" || exercise !== "european" || isRainbow(trade) || rank !== undefined) return false;
  return spots.length <= MOST_ASSETS && (outerType ? isRegularCompound(trade) : !barrierType || maturity > 0);
}

/**
 * A call on a power above 1 has its value far out in the tail of a random volatility, where the ADI grids lose their
 * digits. A fixed level keeps the engine whose levels it counts.
 */
export function prefersGalerkin(trade: ValidTrade): boolean {
  const { payoff, type, weights, xi = [0], level, barrierType, outerType } = trade;
  const isPowerCall = payoff === "geometric" && type === "call" && weights[0] > 1 && !barrierType && !outerType;
  return isPowerCall && xi[0] > 0 && level === undefined && suitsGalerkin(trade);
}

/**
 * A product of powers of the assets has no finite mean if a power reaches the rate of a jump.
 * @param outcome what is then infinite
 */
function checkJumps(trade: ValidTrade, outcome: string): void {
  if (trade.payoff !== "geometric" || trade.type !== "call") return;
  const sizes = dynamicsOf(trade).jumps.flatMap(({ intensity, sizes }) => (intensity > 0 ? sizes : []));
  const wild = sizes.find((size) => sum(momentParts(size, trade.weights[size.axis])) === Infinity);
  if (!wild) return;
  const weight = trade.weights[wild.axis];
  const rule =
    weight > 0
      ? `below its jumps' up rate, ${show(wild.upRate)}`
      : `above minus its jumps' down rate, ${show(wild.downRate)}`;
  throw new PricingError(
    "weights",
    `entry ${wild.axis + 1} is ${show(weight)}, but must be ${rule}, or ${outcome} is infinite.`,
  );
}

/** With no time left, the model makes no difference. */
function expired(trade: ValidTrade): ValidTrade {
  return { ...trade, model: "blackscholes" };
}

function* expiredRules(trade: ValidTrade, scheme: LegScheme): Iterable<GreekRule> {
  const own = MODEL_TERMS.map((term) => [term.name, entriesOf(trade, term).map(() => 0)] as const);
  const parameters = Object.fromEntries(own.filter(([, zeros]) => zeros.length > 0));
  for (const rule of BASKETS.greekRules(expired(trade), scheme, { price: intrinsicValue(trade), error: 0 })) {
    yield { ...rule, read: (values) => ({ ...rule.read(values), parameters }) };
  }
}

/** The stencils are those of bumped trades, but one job gives a part's value in all of them, from one solution. */
function* sensitivityRules(trade: ValidTrade, scheme: GalerkinScheme): Iterable<GreekRule> {
  const problemOf = (bumped: ValidTrade): GalerkinProblem => ({ kernel: "galerkin", trades: [bumped] });
  const unsolved = { problem: scheme.problem, jobs: [{ cost: 0 }], weights: [1] };
  const stencils = bumpedRule(trade, unsolved, problemOf, GREEKS_AIM, {}, trade.outerType ? CENTRAL : SHORT);
  const trades = ((stencils.problem as Variants).problems as GalerkinProblem[]).flatMap((one) => one.trades);
  for (const bumped of trades) checkJumps(bumped, "a price that the Greeks need");
  const problem: GalerkinProblem = { kernel: "galerkin", trades };
  for (const jobs of scheme.sensitivities(trades)) {
    const read: GreekRule["read"] = (values) => {
      const prices = trades.map((bumped) => knownValue(bumped, trade));
      jobs.forEach((job, j) =>
        unpack(values[j]).values.forEach((own, n) => (prices[job.trades[n]] += job.part.sign * own)),
      );
      return stencils.read(prices.map((price) => [price]));
    };
    yield { problem, jobs, aim: GREEKS_AIM, read };
  }
}

export const GALERKIN: Family<GalerkinScheme | LegScheme> = {
  engines: () => ["galerkin"],

  *schemes(trade) {
    if (trade.maturity === 0) yield BASKETS.schemes(expired(trade), "quadrature").next().value as LegScheme;
    else {
      checkJumps(trade, "the call's price");
      checkNoise(trade, Math.sqrt(Math.max(...dynamicsOf(trade).axes.map(({ variance }) => variance?.usual ?? 0))));
      yield new GalerkinScheme(trade);
    }
  },

  earlyExerciseCanPay: () => true,

  greekRules: (trade, scheme) =>
    scheme instanceof GalerkinScheme ? sensitivityRules(trade, scheme) : expiredRules(trade, scheme),
};
