// The levels of a Galerkin price. Each solves every part afresh on a finer space, and the error is read off the last few.
import type { GridReport, LevelPlan, Scheme } from "../../methods/scheme.js";
import { sum } from "../../math/vectors.js";
import { nearness } from "../../models/explosion.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { PricingError, show } from "../../errors.js";
import { Claim } from "./claim.js";
import { sensitivityCost, solveCost, usualIterations } from "./cost.js";
import { errorOf } from "./estimate.js";
import { type Outcome, unpack } from "./outcome.js";
import { knownValue, legsOf, partsOf } from "./parts.js";
import { LAST_STAGE, Resolution } from "./resolution.js";
import type { GalerkinJob, GalerkinProblem } from "./solve.js";

/** The first level solves this many stages, so that it has an error. */
const FIRST_STAGES = 3;
/** One job's memory is about a kilobyte for each. */
const MOST_UNKNOWNS = 200_000;
/** Of the legs' gross value. The solver's residuals leave this much. */
const FLOOR = 2e-10;
/** Squares of values must not overflow. */
const MOST_WORTH = 1e120;
/** The growth in iterations that a finer mesh brings beyond the usual, and that the Greeks' tighter tolerance does. */
const MORE_ITERATIONS = { nextStage: 1.2, greeks: 1.4 };

export class GalerkinScheme implements Scheme {
  readonly problem: GalerkinProblem;
  readonly floor: number;
  private readonly claims: readonly Claim[];
  /** As a price nears infinity, the stages close in on it ever more slowly, and their changes say less. */
  private readonly caution: number;
  /** For each stage planned, each claim's. */
  private readonly resolutions: Resolution[][] = [];
  /** For each stage absorbed: the sum of the parts today, and then at the neighbours of today's point. */
  private readonly readings: number[][] = [];
  /** Of the last stage's jobs. */
  private last: readonly Outcome[] = [];
  /** The next stage's iterations over the usual, judged from the last's. */
  private hardness = 1;

  constructor(private readonly trade: ResolvedTrade) {
    this.problem = { kernel: "galerkin", trades: [trade] };
    this.claims = partsOf(trade).map((part) => new Claim(trade, part));
    if (this.claims.some(({ worth, swelling }) => !(worth * Math.exp(swelling) <= MOST_WORTH))) {
      const found = trade.product.underlying.weights.map(show).join(", ");
      throw new PricingError("weights", `with ${found} the price is over ${MOST_WORTH}, which is the limit.`);
    }
    this.caution = 1 / (1 - nearness(trade));
    this.floor = FLOOR * sum(legsOf(trade).map(({ amount }) => Math.abs(amount)));
  }

  /** The last one absorbed. */
  private get stage(): number {
    return this.readings.length - 1;
  }

  plan(isAdaptive: boolean): LevelPlan | undefined {
    const { claims, resolutions } = this;
    const first = resolutions.length;
    if (first > (claims.length === 0 ? 0 : LAST_STAGE)) return undefined;
    const stages = Array.from({ length: first === 0 ? FIRST_STAGES : 1 }, (_, k) => first + k);
    const planned = stages.map((stage) => claims.map((claim) => new Resolution(claim, stage)));
    const finest = planned[planned.length - 1];
    resolutions.push(...planned);
    const jobs = planned.flat().map((one): GalerkinJob => {
      const cost =
        one.unknowns > MOST_UNKNOWNS
          ? Infinity
          : solveCost(one, (isAdaptive ? this.hardness : 1) * usualIterations(one.stage));
      return { cost, part: one.claim.part, stage: one.stage, trades: [0] };
    });
    const fullPoints = sum(finest.map(({ sizes }) => Math.max(...sizes.flat()) ** sizes.length));
    return {
      jobs,
      points: Math.max(1, sum(finest.map((one) => one.unknowns))),
      log10FullPoints: Math.log10(fullPoints || 1),
    };
  }

  absorb(values: readonly (readonly number[])[]): ReturnType<Scheme["absorb"]> {
    const { claims, readings } = this;
    const outcomes = values.map(unpack);
    for (let stages = readings.length === 0 ? FIRST_STAGES : 1; stages > 0; stages--) {
      this.last = outcomes.splice(0, claims.length);
      const parts = this.last.map(({ values, nearby }) => [...values, ...nearby]);
      readings.push((parts[0] ?? [0]).map((_, k) => sum(parts.map((own, c) => claims[c].part.sign * own[k]))));
    }
    const price = knownValue(this.trade) + readings[this.stage][0];
    if (claims.length === 0) return { price, error: 0 };
    const total = (count: "iterations" | "solves" | "unresolved") => sum(this.last.map((own) => own[count]));
    const iterations = total("iterations") / total("solves");
    this.hardness = Math.max(1 / 2, (MORE_ITERATIONS.nextStage * iterations) / usualIterations(this.stage));
    const finest = this.resolutions[this.stage];
    const isSlow = finest[0].factors > 1 || this.trade.settings.timeScheme === "theta";
    const unseen = sum(finest.map((one) => one.hiddenError)) + total("unresolved");
    return { price, error: this.caution * errorOf(readings, isSlow) + unseen, iterations: Math.round(iterations) };
  }

  /**
   * The jobs that value every part in all these trades, of which the first is the scheme's own and the others its
   * bumps. There is a list for each stage, from the one before the price's.
   */
  *sensitivities(trades: readonly ResolvedTrade[]): Iterable<GalerkinJob[]> {
    const changes = trades.filter(({ market }) => market.spots === this.trade.market.spots).length;
    for (let stage = this.stage - 1; stage <= LAST_STAGE; stage++) {
      const all = this.claims.map((claim) => new Resolution(claim, stage));
      if (all.some(({ unknowns }) => unknowns > MOST_UNKNOWNS)) return;
      const iterations = MORE_ITERATIONS.greeks * this.hardness * usualIterations(stage);
      yield all.flatMap((one) => {
        const { part } = one.claim;
        return part.kind === "compound"
          ? trades.map((_, k) => ({ part, stage, cost: solveCost(one, iterations), trades: [k] }))
          : { part, stage, cost: sensitivityCost(one, iterations, changes), trades: [...trades.keys()] };
      });
    }
  }

  /** The blocks of wavelets of the last level, each named by the functions up to it. The parts' are added up. */
  grids(): GridReport[] {
    const level = this.stage + 2 - FIRST_STAGES;
    const reports = new Map<string, GridReport>();
    this.resolutions[this.stage].forEach(({ claim, blocks, sizes }, c) => {
      blocks.forEach((block, b) => {
        const nodes = block.map((own, axis) => sizes[axis][own]);
        const before = reports.get(nodes.join())?.contribution ?? 0;
        const contribution = before + claim.part.sign * this.last[c].contributions[b];
        reports.set(nodes.join(), { nodes, level, contribution });
      });
    });
    return reports.size > 0 ? [...reports.values()] : [{ nodes: [], level, contribution: knownValue(this.trade) }];
  }
}
