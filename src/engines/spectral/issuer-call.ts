// The issuer's call caps a value at the call price. That is no orthant, so it is done at the nodes of a finer grid, with
// the kink rounded by the kernel φ − φ″/2 + φ⁗/8, whose second and fourth moments are 0. The price is then smooth in the
// terms wherever the boundary lies between nodes. Its error is of second order only where a level runs beside the boundary.
import { cdf, density } from "../../math/normal.js";
import { addScaled, sum } from "../../math/vectors.js";
import { type Axis, basisAt, type Series, slotsOf } from "./series.js";
import { packed, transform } from "./tensor.js";

/** An axis with a node for each slot. */
export interface GridAxis extends Axis {
  /** The deviation of the seam over which a function of another period is blended into one of this period. */
  readonly seam: number;
  /** The same period, with the harmonics of the capped value that its date needs. */
  readonly kept: Axis;
}

/** The kernel's deviation, in spacings. It leaves 3% of the error that the bare kink would have. */
const ROUNDING_WIDTH = 0.6;
/** In deviations, where the kernel and the seam have died out. */
const REACH = 6.5;

const spacingOf = (axis: Axis) => axis.width / slotsOf(axis);
const nodesOf = (axis: Axis) => Array.from({ length: slotsOf(axis) }, (_, j) => axis.low + (j + 0.5) * spacingOf(axis));

/** The basis of `source` at each node, made periodic on the grid. */
function sampled(source: Axis, grid: GridAxis): Float64Array[] {
  const { low, width, seam } = grid;
  return nodesOf(grid).map((node) => {
    const row = new Float64Array(slotsOf(source));
    for (const x of [node - width, node, node + width]) {
      const share = cdf((x - low) / seam) - cdf((x - low - width) / seam);
      if (share > cdf(-REACH)) addScaled(row, share, basisAt(source, x));
    }
    return row;
  });
}

/** The rows whose transpose takes values at the nodes to their series. */
function quadrature(axis: GridAxis): Float64Array[] {
  return nodesOf(axis).map((node) => basisAt(axis.kept, node, spacingOf(axis)));
}

/**
 * Visits the nodes that the kernel reaches from the call price, with its deviation there in units of the value.
 * @param lengths of the axes. At an end of one, the value counts as level along it
 */
// prettier-ignore
function nearTheCall(values: Float64Array, lengths: readonly number[], callPrice: number, visit: (at: number, width: number) => void) {
  const [planes, rows, length] = [1, 1, ...lengths].slice(-3), most = (REACH * ROUNDING_WIDTH / 2) ** 2;
  for (let a = 0, at = 0; a < planes; a++) {
    const dx = a > 0 && a < planes - 1 ? rows * length : 0;
    for (let b = 0; b < rows; b++) {
      const dy = b > 0 && b < rows - 1 ? length : 0;
      for (let c = 0; c < length; c++, at++) {
        const x = values[(at + dx) | 0] - values[(at - dx) | 0], y = values[(at + dy) | 0] - values[(at - dy) | 0];
        const z = c > 0 && c < length - 1 ? values[(at + 1) | 0] - values[(at - 1) | 0] : 0;
        const square = x * x + y * y + z * z, excess = values[at] - callPrice;
        if (excess * excess < most * square) visit(at, (ROUNDING_WIDTH / 2) * Math.sqrt(square));
      }
    }
  }
}

/** Matrices along each axis, made when they are first needed. */
function matricesOf(rows: readonly Float64Array[][], isTransposed: boolean): () => Float64Array[] {
  let matrices: Float64Array[] | undefined;
  return () => (matrices ??= rows.map((own) => packed(own, isTransposed)));
}

/** The call on one date, for series on the `source` axes. */
export function callOn(source: readonly Axis[], grid: readonly GridAxis[], callPrice: number) {
  const lengths = grid.map(slotsOf);
  const [samples, rules] = [grid.map((axis, i) => sampled(source[i], axis)), grid.map(quadrature)];
  const [toNodes, toMasses] = [matricesOf(samples, false), matricesOf(rules, false)];
  const [fromMasses, fromNodes] = [matricesOf(samples, true), matricesOf(rules, true)];
  const atNodes = ({ values }: Series) => transform(values, toNodes(), source.map(slotsOf));
  const kept = grid.map((axis) => axis.kept);
  return {
    /** The lesser of a value and the call price, on the kept axes. */
    capped(value: Series): Series {
      const values = atNodes(value);
      const capped = new Float64Array(values.length);
      for (let at = 0; at < values.length; at++) capped[at] = values[at] < callPrice ? values[at] : callPrice;
      nearTheCall(values, lengths, callPrice, (at, width) => {
        const excess = values[at] - callPrice, z = excess / width; // prettier-ignore
        capped[at] = values[at] - excess * cdf(z) - (width * density(z) * (3 + z * z)) / 8;
      });
      return { axes: kept, values: transform(capped, fromNodes(), lengths) };
    },

    /** Splits a density on the kept axes into the mass that is called, and what lives on, on the source's axes. */
    split(arriving: Series, value: Series): { called: number; surviving: Series } {
      const values = atNodes(value);
      const masses = transform(arriving.values, toMasses(), kept.map(slotsOf));
      const left = new Float64Array(values.length);
      for (let at = 0; at < values.length; at++) left[at] = values[at] <= callPrice ? masses[at] : 0;
      nearTheCall(values, lengths, callPrice, (at, width) => {
        const z = (values[at] - callPrice) / width;
        left[at] = masses[at] * (cdf(-z) - (density(z) * z * (7 - z * z)) / 8);
      });
      return {
        called: sum(masses) - sum(left),
        surviving: { axes: source, values: transform(left, fromMasses(), lengths) },
      };
    },
  };
}
