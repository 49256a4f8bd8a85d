// The levels of a Galerkin price. Each solves every part afresh on a finer space, and the error is read off the last few.
import type { GridReport, LevelPlan, Scheme } from "../../grid/scheme.js";
import { sum } from "../../math/vectors.js";
import { nearness } from "../../models/explosion.js";
import { exposedTime } from "../../trade/model-rules.js";
import type { ValidTrade } from "../../trade/trade.js";
import { Claim } from "./claim.js";
import { sensitivityCost, solveCost, usualIterations } from "./cost.js";
import { errorOf } from "./estimate.js";
import { knownValue, legsOf, partsOf } from "./parts.js";
import { LAST_STAGE, Resolution } from "./resolution.js";
import { type GalerkinJob, type GalerkinProblem, LEADING } from "./solve.js";

/** The first level solves this many stages, so that it has an error. */
const FIRST_STAGES = 3;
/** One job's memory is about a kilobyte for each. */
const MOST_UNKNOWNS = 200_000;
/** Of the legs' gross value. The solver's residuals leave this much. */
const FLOOR = 2e-10;

export class GalerkinScheme implements Scheme {
  readonly problem: GalerkinProblem;
  readonly floor: number;
  private readonly claims: readonly Claim[];
  /** As a price nears infinity, the stages close in on it ever more slowly, and their changes say less. */
  private readonly caution: number;
  /** For each stage planned, each claim's. */
  private readonly resolutions: Resolution[][] = [];
  /** For each stage absorbed. */
  private readonly prices: number[] = [];
  /** The values of the last stage's jobs. */
  private last: readonly (readonly number[])[] = [];
  /** The next stage's iterations over the usual, judged from the last's. */
  private hardness = 1;

  constructor(private readonly trade: ValidTrade) {
    this.problem = { kernel: "galerkin", trades: [trade] };
    this.claims = partsOf(trade).map((part) => new Claim(trade, part));
    this.caution = 1 / (1 - nearness(trade, exposedTime(trade)));
    this.floor = FLOOR * sum(legsOf(trade).map(({ amount }) => Math.abs(amount)));
  }

  plan(isSteered: boolean): LevelPlan | undefined {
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
          : solveCost(one, (isSteered ? this.hardness : 1) * usualIterations(one.stage));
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
    const { claims, prices } = this;
    const stages = prices.length === 0 ? FIRST_STAGES : 1;
    for (let k = 0; k < stages; k++) {
      prices.push(
        knownValue(this.trade) + sum(claims.map(({ part }, c) => part.sign * values[k * claims.length + c][LEADING])),
      );
    }
    const price = prices[prices.length - 1];
    if (claims.length === 0) return { price, error: 0 };
    this.last = values.slice(-claims.length);
    const [iterations, solves, unresolved] = [0, 1, 2].map((place) => sum(this.last.map((own) => own[place])));
    this.hardness = Math.max(1 / 2, (1.2 * iterations) / solves / usualIterations(prices.length - 1));
    const finest = this.resolutions[prices.length - 1];
    const truncation = sum(finest.map((one) => one.truncation));
    return {
      price,
      error: errorOf(prices, finest[0].factors) * this.caution + truncation + unresolved,
      iterations: Math.round(iterations / solves),
    };
  }

  /**
   * The jobs that value every part in all these trades, of which the first is the scheme's own and the others its
   * bumps. There is a list for each stage, from the one before the price's.
   */
  *sensitivities(trades: readonly ValidTrade[]): Iterable<GalerkinJob[]> {
    const changes = trades.filter(({ spots }) => spots.every((spot, i) => spot === this.trade.spots[i])).length;
    const first = this.prices.length - 2;
    for (let stage = first; stage <= LAST_STAGE; stage++) {
      const all = this.claims.map((claim) => new Resolution(claim, stage));
      if (all.some(({ unknowns }) => unknowns > MOST_UNKNOWNS)) return;
      // Their tolerance is tighter.
      const iterations = 1.4 * this.hardness * usualIterations(stage);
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
    const level = this.prices.length + 1 - FIRST_STAGES;
    const reports = new Map<string, GridReport>();
    this.resolutions[this.prices.length - 1].forEach(({ claim, blocks, sizes }, c) => {
      blocks.forEach((block, b) => {
        const nodes = block.map((own, axis) => sizes[axis][own]);
        const before = reports.get(nodes.join())?.contribution ?? 0;
        const contribution = before + claim.part.sign * this.last[c][LEADING + 1 + b];
        reports.set(nodes.join(), { nodes, level, contribution });
      });
    });
    return reports.size > 0 ? [...reports.values()] : [{ nodes: [], level, contribution: this.prices[0] }];
  }
}
