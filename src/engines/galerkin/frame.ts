// The coordinates in which a part is solved: z = R · (log prices − today's), scaled to a standard deviation of about 1,
// followed by the model's other axes. Where there are no jumps, the axes are turned until the payoff's kink lies across
// the first, and directions that the payoff ignores are dropped. Jumps are separable only along the assets' own axes.
import { CholeskyDecomposition, inverse } from "ml-matrix";
import { dot } from "../../math/vectors.js";
import { moderateMoment, perYear } from "../../models/jumps.js";
import type { Dynamics } from "../../models/model.js";
import { lawOf, type ResolvedTrade } from "../../models/resolved-trade.js";
import { framesFor } from "../lognormal/frame.js";
import { type Leg, legsOf } from "./parts.js";

export interface Frame {
  /** The rows of R. */
  readonly rows: readonly (readonly number[])[];
  /** For each leg, the slopes of its logarithm along the z axes, up to one vector that all legs share. */
  readonly loadings: readonly (readonly number[])[];
  /** For each z axis, how much the payoff moves along it, where the first has 1. */
  readonly slopes: readonly number[];
  readonly isTurned: boolean;
}

/** An axis along which nothing moves still needs a width, for the Greeks: this, or this share of the widest or of its jumps. */
const LEAST = { width: 2e-4, share: 0.04 };
/** The share of each variance that is taken as independent: always, and if the volatilities themselves move. */
const SHRINK = { fixed: 1e-3, moving: 0.05 };

export function frameOf(trade: ResolvedTrade, dynamics: Dynamics): Frame {
  const { axes, jumps } = dynamics;
  const legs = legsOf(trade);
  const [{ spots, correlation }, { maturity }] = [lawOf(trade), trade.product];
  const exposures = spots.map((_, i) => legs.reduce((total, leg) => total + Math.abs(leg.amount * leg.powers[i]), 0));
  const own = exposures.map((_, i) =>
    Math.max(axes[i].width, LEAST.share * Math.sqrt(maturity * perYear(jumps, i, (size) => moderateMoment(size, 2)))),
  );
  const widest = Math.max(...own.map((width, i) => width * exposures[i]));
  const widths = own.map((width, i) =>
    Math.max(width, LEAST.width, LEAST.share * Math.min(Math.max(...own), widest / exposures[i] || 0)),
  );
  if (jumps.length === 0 && exposures.length > 1) {
    const kept = 1 - (axes.length > exposures.length ? SHRINK.moving : SHRINK.fixed);
    // What an axis was widened by is independent of the rest.
    const covariance = correlation.map((row, i) =>
      row.map((rho, j) => (i === j ? widths[i] ** 2 : kept * rho * own[i] * own[j])),
    );
    return turned(legs, covariance, maturity);
  }
  const moves = exposures.map((exposure, i) => exposure * widths[i]);
  const order = [...moves.keys()].filter((i) => moves[i] > 0).sort((i, j) => moves[j] - moves[i]);
  return {
    rows: order.map((i) => widths.map((width, j) => (i === j ? 1 / width : 0))),
    loadings: legs.map(({ powers }) => order.map((i) => powers[i] * widths[i])),
    slopes: order.map((i) => moves[i] / moves[order[0]]),
    isTurned: false,
  };
}

/** The payoff, in any leg's units, depends only on the ratios of the legs to the last. */
function turned(legs: readonly Leg[], covariance: readonly number[][], maturity: number): Frame {
  const last = legs[legs.length - 1].powers;
  const ratios = legs.slice(0, -1).map(({ powers }) => powers.map((power, i) => power - last[i]));
  const images = ratios.map((ratio) => covariance.map((row) => dot(row, ratio)));
  const ofRatios = ratios.map((_, k) => ratios.map((_, l) => dot(ratios[Math.min(k, l)], images[Math.max(k, l)])));
  const root = new CholeskyDecomposition(ofRatios).lowerTriangularMatrix;
  const { principal, tilted } = framesFor({
    amounts: Float64Array.from(legs, ({ amount }) => amount),
    yields: Float64Array.from(legs, ({ carry = 0 }) => carry * maturity),
    axes: ratios.map((_, a) => Float64Array.from([...root.getColumn(a), 0])),
  });
  const { axes, slopes } = tilted ?? principal;
  const loadings = legs.map((_, k) => axes.map((axis) => axis[k]));
  return {
    rows: inverse(loadings.slice(0, -1)).mmul(ratios).to2DArray(),
    loadings,
    slopes: [1, ...slopes],
    isTurned: true,
  };
}
