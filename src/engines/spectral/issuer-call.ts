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
}

/** The kernel's deviation, in spacings. It leaves 3% of the error that the bare kink would have. */
const ROUNDING_WIDTH = 0.6;
/** In deviations, where the kernel and the seam have died out. */
const REACH = 8;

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
function quadrature(axis: Axis): Float64Array[] {
  return nodesOf(axis).map((node) => basisAt(axis, node, spacingOf(axis)));
}

/** The kernel's deviation at each node, in units of the value. */
function widthsOf(values: Float64Array, lengths: readonly number[]): Float64Array {
  const squares = new Float64Array(values.length);
  let stride = 1;
  for (const length of [...lengths].reverse()) {
    const block = stride * length;
    for (let start = 0; start < values.length; start += block) {
      for (let at = start + stride; at < start + block - stride; at++) {
        const rise = values[at + stride] - values[at - stride];
        squares[at] += rise * rise;
      }
    }
    stride = block;
  }
  for (let at = 0; at < squares.length; at++) squares[at] = (ROUNDING_WIDTH / 2) * Math.sqrt(squares[at]);
  return squares;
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
  return {
    /** The lesser of a value and the call price, on the grid's axes. */
    capped(value: Series): Series {
      const values = atNodes(value);
      const widths = widthsOf(values, lengths);
      for (let at = 0; at < values.length; at++) {
        const excess = values[at] - callPrice, z = excess / widths[at]; // prettier-ignore
        values[at] -=
          Math.abs(z) < REACH ? excess * cdf(z) + (widths[at] * density(z) * (3 + z * z)) / 8 : Math.max(0, excess);
      }
      return { axes: grid, values: transform(values, fromNodes(), lengths) };
    },

    /** Splits a density on the grid's axes into the mass that is called, and what lives on, on the source's axes. */
    split(arriving: Series, value: Series): { called: number; surviving: Series } {
      const values = atNodes(value);
      const widths = widthsOf(values, lengths);
      const masses = transform(arriving.values, toMasses(), lengths);
      const total = sum(masses);
      for (let at = 0; at < values.length; at++) {
        const z = (values[at] - callPrice) / widths[at];
        masses[at] *=
          Math.abs(z) < REACH ? cdf(-z) - (density(z) * z * (7 - z * z)) / 8 : Number(values[at] <= callPrice);
      }
      return {
        called: total - sum(masses),
        surviving: { axes: source, values: transform(masses, fromMasses(), lengths) },
      };
    },
  };
}
