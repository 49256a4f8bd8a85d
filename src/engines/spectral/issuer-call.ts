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
  const spacing = spacingOf(axis);
  return nodesOf(axis).map((node) => basisAt(axis, node).map((value) => value * spacing));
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

/** The call on one date, for series on the `source` axes. */
export class CallGrid {
  private readonly lengths: number[];
  private readonly samples: Float64Array[][];
  private readonly rules: Float64Array[][];

  constructor(
    private readonly source: readonly Axis[],
    private readonly grid: readonly GridAxis[],
    private readonly callPrice: number,
  ) {
    this.lengths = grid.map(slotsOf);
    this.samples = grid.map((axis, i) => sampled(source[i], axis));
    this.rules = grid.map(quadrature);
  }

  private atNodes({ values }: Series): Float64Array {
    return transform(
      values,
      this.samples.map((rows) => packed(rows)),
      this.source.map(slotsOf),
    );
  }

  /** The lesser of a value and the call price, on the grid's axes. */
  capped(value: Series): Series {
    const { callPrice, lengths } = this;
    const values = this.atNodes(value);
    const widths = widthsOf(values, lengths);
    for (let at = 0; at < values.length; at++) {
      const excess = values[at] - callPrice, z = excess / widths[at]; // prettier-ignore
      values[at] -=
        Math.abs(z) < REACH ? excess * cdf(z) + (widths[at] * density(z) * (3 + z * z)) / 8 : Math.max(0, excess);
    }
    return {
      axes: this.grid,
      values: transform(
        values,
        this.rules.map((rows) => packed(rows, true)),
        lengths,
      ),
    };
  }

  /** Splits a density on the grid's axes into the mass that is called, and what lives on, on the source's axes. */
  split(arriving: Series, value: Series): { called: number; surviving: Series } {
    const { callPrice, lengths } = this;
    const values = this.atNodes(value);
    const widths = widthsOf(values, lengths);
    const masses = transform(
      arriving.values,
      this.rules.map((rows) => packed(rows)),
      lengths,
    );
    const total = sum(masses);
    for (let at = 0; at < values.length; at++) {
      const z = (values[at] - callPrice) / widths[at];
      masses[at] *=
        Math.abs(z) < REACH ? cdf(-z) - (density(z) * z * (7 - z * z)) / 8 : Number(values[at] <= callPrice);
    }
    const surviving = transform(
      masses,
      this.samples.map((rows) => packed(rows, true)),
      lengths,
    );
    return { called: total - sum(masses), surviving: { axes: this.source, values: surviving } };
  }
}
