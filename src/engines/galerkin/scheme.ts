// The levels of a Galerkin price. Each solves every part afresh on a finer space, and the error is read off the last few.
import type { GridReport, LevelPlan, Scheme } from "../../grid/scheme.js";
import { sum } from "../../math/vectors.js";
import type { ValidTrade } from "../../trade/trade.js";
import { Claim } from "./claim.js";
import { errorOf } from "./estimate.js";
import { knownValue, legsOf, partsOf } from "./parts.js";
import { Resolution } from "./resolution.js";
import { type GalerkinJob, type GalerkinProblem, LEADING } from "./solve.js";

/** The first level solves this many stages, so that it has an error. */
const FIRST_STAGES = 3;
/** The work limit comes sooner on more than one axis. On one, rounding does. */
const LAST_STAGE = 14;
/** One job's memory is about a kilobyte for each. */
const MOST_UNKNOWNS = 200_000;
/** Of the legs' gross value. The solver's residuals leave this much. */
const FLOOR = 2e-10;

export class GalerkinScheme implements Scheme {
  readonly problem: GalerkinProblem;
  readonly floor: number;
  private readonly claims: readonly Claim[];
  /** For each stage planned, each claim's. */
  private readonly resolutions: Resolution[][] = [];
  /** For each stage absorbed. */
  private readonly prices: number[] = [];

  constructor(private readonly trade: ValidTrade) {
    this.problem = { kernel: "galerkin", trades: [trade] };
    this.claims = partsOf(trade).map((part) => new Claim(trade, part));
    this.floor = FLOOR * sum(legsOf(trade).map(({ amount }) => Math.abs(amount)));
  }

  plan(): LevelPlan | undefined {
    const { claims, resolutions } = this;
    const first = resolutions.length;
    if (first > (claims.length === 0 ? 0 : LAST_STAGE)) return undefined;
    const stages = Array.from({ length: first === 0 ? FIRST_STAGES : 1 }, (_, k) => first + k);
    const planned = stages.map((stage) => claims.map((claim) => new Resolution(claim, stage)));
    const finest = planned[planned.length - 1];
    resolutions.push(...planned);
    const jobs = planned.flat().map((one): GalerkinJob => {
      const cost = one.unknowns > MOST_UNKNOWNS ? Infinity : one.solveCost();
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
    const [iterations, solves, unresolved] = [0, 1, 2].map((place) =>
      sum(values.slice(-claims.length).map((own) => own[place])),
    );
    return { price, error: errorOf(prices) + unresolved, iterations: Math.round(iterations / solves) };
  }

  /** From the stage before the price's on, for as long as one job can hold a solution's trail. */
  *resolutionsForGreeks(): Iterable<Resolution[]> {
    const first = this.prices.length - 2;
    for (let stage = first; stage <= LAST_STAGE; stage++) {
      const all = this.resolutions.at(stage) ?? this.claims.map((claim) => new Resolution(claim, stage));
      if (stage > first + 1 && all.some(({ unknowns }) => unknowns > MOST_UNKNOWNS)) return;
      yield all;
    }
  }

  /** A Galerkin solve has no surpluses, so each stage's space is one entry, with its change to the price. */
  grids(): GridReport[] {
    return this.prices.map((price, stage) => ({
      nodes: this.resolutions[stage][0]?.sizes.map((sizes) => sizes[sizes.length - 1]) ?? [],
      level: Math.max(1, stage + 2 - FIRST_STAGES),
      contribution: price - (this.prices[stage - 1] ?? 0),
    }));
  }
}
