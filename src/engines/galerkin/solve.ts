// The kernel: one part of a trade on one sparse space.
import type { Job, Problem } from "../../methods/computation.js";
import { dot, sum } from "../../math/vectors.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { type Compound, compoundOf } from "../../products/product.js";
import { Claim, type Lines, ratio } from "./claim.js";
import { Resolvent } from "./gmres.js";
import { march, marchBack, type Trajectory } from "./march.js";
import { SparseOperator } from "./operator.js";
import { type Outcome, pack } from "./outcome.js";
import { legsOf, type Part } from "./parts.js";
import type { Generator } from "./products.js";
import { project } from "./projection.js";
import { Resolution } from "./resolution.js";
import type { SparseSpace } from "./space.js";
import { overSpan } from "./transform.js";

export interface GalerkinProblem extends Problem {
  readonly kernel: "galerkin";
  /** The trade, and after it any bumps of it. The first decides the frame and the space. */
  readonly trades: readonly ResolvedTrade[];
}

/** Its values are a packed `Outcome`. */
export interface GalerkinJob extends Job {
  readonly part: Part;
  readonly stage: number;
  /** Places in the problem's `trades`. Only for a compound may the first be other than 0. */
  readonly trades: readonly number[];
}

const MOST_ITERATIONS = 160;

class Solver {
  readonly resolvents: Resolvent[] = [];
  /** Of the last solution. */
  details: Pick<Outcome, "nearby" | "contributions"> = { nearby: [], contributions: [] };
  private readonly resolution: Resolution;
  private readonly space: SparseSpace;

  constructor(
    private readonly claim: Claim,
    stage: number,
    private readonly isForGreeks: boolean,
  ) {
    this.resolution = new Resolution(claim, stage);
    this.space = this.resolution.space();
  }

  /** The first trade is solved. The others get its solution at their own start, and its sensitivity to their operator. */
  european(trades: readonly ResolvedTrade[]): number[] {
    const { claim, space } = this;
    const spans = trades.map((trade) => overSpan(claim.generatorOf(trade), trade.product.maturity, claim.shifts));
    const u = project(space, claim.frame.rows.length, claim.gain);
    const trajectory: Trajectory = [];
    march(this.resolvent(spans[0]), this.resolution.steps, u, trades.length > 1 ? trajectory : undefined);
    const starts = trades.map((trade) => claim.startOf(trade));
    const values = starts.map(({ point }) => dot(space.probe(point), u));
    this.record(u, claim.amount * spans[0].growth);
    if (trades.length > 1) {
      const response = marchBack(
        this.resolvent(spans[0], true),
        this.resolution.steps,
        space.probe(claim.today),
        trajectory,
      );
      const own = response(new SparseOperator(space, spans[0]));
      starts.forEach(({ point }, k) => {
        // A spot, or a factor's value today, moves the start alone. A rate moves both, through cash dividends.
        const isStartOnly =
          trades[k].market.spots.some((spot, i) => spot !== trades[0].market.spots[i]) ||
          point.some((x, axis) => axis >= claim.frame.rows.length && x !== claim.today[axis]);
        if (k > 0 && !isStartOnly) values[k] += response(new SparseOperator(space, spans[k])) - own;
      });
    }
    return values.map((value, k) => starts[k].unit * spans[k].growth * value);
  }

  /** The right to sell the option, whose value at the outer maturity gives a second payoff. */
  compound(trade: ResolvedTrade): number {
    const { claim, space } = this;
    const { maturity } = trade.product;
    const { time: outerMaturity, strike: outerStrike } = compoundOf(trade.product) as Compound;
    const elapsed = claim.lifeShare;
    const generator = claim.generatorOf(trade);
    const span = (time: number, share: number) =>
      overSpan(
        generator,
        time,
        claim.shifts.map((shift) => share * shift),
      );
    const [outer, inner] = [span(outerMaturity, elapsed), span(maturity - outerMaturity, 1 - elapsed)];
    const held = project(space, 1, claim.gain);
    march(this.resolvent(inner), this.resolution.steps, held);

    const carried = legsOf(trade).map(({ carry = 0 }) =>
      claim.part.side < 0 ? Math.exp(-carry * (maturity - outerMaturity)) : 0,
    );
    const strike = outerStrike / claim.amount;
    const gain: Lines = (point) => {
      const option = space.along(held, point);
      const legs = claim.legsAlong(point, elapsed);
      return (z) =>
        strike -
        inner.growth * option(z) +
        sum(legs.map(({ sign, level, slope }, k) => sign * carried[k] * ratio(level + slope * z)));
    };
    const u = project(space, space.bases.length, gain);
    march(this.resolvent(outer), this.resolution.steps, u);
    const { point, unit } = claim.startOf(trade);
    this.record(u, claim.amount * outer.growth);
    return unit * outer.growth * dot(space.probe(point), u);
  }

  private record(u: Float64Array, scale: number): void {
    const { claim, space } = this;
    this.details = {
      nearby: claim.neighbours().map((near) => scale * dot(space.probe(near), u)),
      contributions: space.byBlock(space.probe(claim.today).map((weight, n) => scale * weight * u[n])),
    };
  }

  private resolvent(generator: Generator, isTransposed = false): Resolvent {
    const operator = new SparseOperator(this.space, generator, isTransposed, this.resolution.blockAxis);
    const tolerance = this.isForGreeks ? this.resolution.toleranceForGreeks : this.resolution.tolerance;
    this.resolvents.unshift(new Resolvent(operator, tolerance, MOST_ITERATIONS));
    return this.resolvents[0];
  }
}

export function solveGalerkin(problem: GalerkinProblem, jobs: readonly GalerkinJob[]): number[][] {
  return jobs.map(({ part, stage, trades }) => {
    const claim = new Claim(problem.trades[0], part);
    const solver = new Solver(claim, stage, problem.trades.length > 1);
    const own = trades.map((k) => problem.trades[k]);
    const values = part.kind === "compound" ? own.map((trade) => solver.compound(trade)) : solver.european(own);
    const total = (count: (resolvent: Resolvent) => number) => sum(solver.resolvents.map(count));
    return pack({
      iterations: total((r) => r.iterations),
      solves: total((r) => r.solves),
      unresolved: total((r) => r.unresolved) * claim.worth,
      values,
      ...solver.details,
    });
  });
}
