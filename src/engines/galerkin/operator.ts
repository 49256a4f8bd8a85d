// The Galerkin matrix of a generator, applied and never assembled. By the unidirectional principle (Griebel and
// Hullmann 2012, (32) to (35)), with B the other axes' factors,
//
//   (A ⊗ B) u = topDown(A) B u + B bottomUp(A) u,
//
// in which every intermediate result lies in the sparse space. The cost is linear in the unknowns.
import { addScaled } from "../../math/vectors.js";
import { differentialForm } from "./forms.js";
import { type Generator, isSame, type Operator1D, productSum, type ProductSum, type Scaled } from "./products.js";
import { jumpForms } from "./jump-recurrence.js";
import type { DiagonalBlock, DiagonalPart } from "./preconditioner.js";
import type { SparseSpace } from "./space.js";
import { AxisOperator, LARGEST_TABLE } from "./sweeps.js";

export interface LinearOperator {
  readonly size: number;
  /** out += this · u. */
  add(u: Float64Array, out: Float64Array): void;
  diagonalPart(): DiagonalPart;
}

interface Sweep {
  readonly axis: number;
  readonly along: AxisOperator;
}

/** A tensor product's sweep along one axis, if it has one, and the product of its diagonals along the others. */
interface DiagonalTerm {
  readonly along?: AxisOperator;
  readonly others: Float64Array;
}

interface Node {
  readonly constant: number;
  readonly singles: readonly Sweep[];
  readonly products: readonly (Sweep & { readonly rest: Node })[];
}

export class SparseOperator implements LinearOperator {
  readonly size: number;
  private readonly root: Node;
  private readonly shared: { piece: Operator1D; sweep: Sweep }[] = [];
  /** One for each depth of the recursion. */
  private readonly scratch: Float64Array[] = [];

  /** @param blockAxis one along which the preconditioner keeps couplings */
  constructor(
    private readonly space: SparseSpace,
    generator: Generator,
    private readonly isTransposed = false,
    private readonly blockAxis = -1,
  ) {
    this.size = space.size;
    this.root = this.build(productSum(generator));
  }

  add(u: Float64Array, out: Float64Array): void {
    this.addNode(this.root, u, out, 0);
  }

  diagonalPart(): DiagonalPart {
    const { blockAxis, space } = this;
    const [{ others: diagonal }] = this.diagonalTerms(this.root, -1);
    if (blockAxis < 0) return { diagonal, blocks: [] };
    const diagonalTerms = this.diagonalTerms(this.root, blockAxis);
    const { sizes } = space.bases[blockAxis];
    const blocks: DiagonalBlock[] = [];
    for (const { top, positions } of space.fibres[blockAxis]) {
      const n = Math.max(...sizes.slice(0, top + 1).filter((size) => size <= LARGEST_TABLE));
      for (let at = 0; at < positions.length; at += sizes[top]) {
        const entries = new Float64Array(n * n);
        for (const { along, others } of diagonalTerms) {
          if (along) along.addLeading(n, others[positions[at]], entries);
          else for (let i = 0; i < n; i++) entries[i * n + i] += others[positions[at]];
        }
        blocks.push({ positions: positions.subarray(at, at + n), entries });
      }
    }
    return { diagonal, blocks };
  }

  /** The first has no sweep along `kept`. */
  private diagonalTerms({ constant, singles, products }: Node, kept: number): DiagonalTerm[] {
    const found: DiagonalTerm[] = [{ others: new Float64Array(this.size).fill(constant) }];
    const include = ({ axis, along }: Sweep, rest: readonly DiagonalTerm[]) => {
      const [own, indices] = [along.diagonal(), this.space.indices[axis]];
      for (const term of rest) {
        const others = axis === kept ? term.others : term.others.map((other, n) => other * own[indices[n]]);
        if (axis === kept || term.along) found.push({ along: term.along ?? along, others });
        else addScaled(found[0].others, 1, others);
      }
    };
    for (const single of singles) include(single, [{ others: new Float64Array(this.size).fill(1) }]);
    for (const product of products) include(product, this.diagonalTerms(product.rest, kept));
    return found;
  }

  private addNode({ constant, singles, products }: Node, u: Float64Array, out: Float64Array, depth: number): void {
    const { fibres } = this.space;
    if (constant !== 0) addScaled(out, constant, u);
    for (const { axis, along } of singles) along.add("whole", fibres[axis], u, out);
    for (const { axis, along, rest } of products) {
      const between = (this.scratch[depth] ??= new Float64Array(this.size));
      along.add("bottomUp", fibres[axis], u, between.fill(0));
      this.addNode(rest, between, out, depth + 1);
      this.addNode(rest, u, between.fill(0), depth + 1);
      along.add("topDown", fibres[axis], between, out);
    }
  }

  private build({ constant, singles, products }: ProductSum): Node {
    return {
      constant,
      singles: singles.map((sum) => this.sweepOf(sum)),
      products: products.map(({ piece, rest }) => {
        let known = this.shared.find((other) => isSame(other.piece, piece));
        if (!known) this.shared.push((known = { piece, sweep: this.sweepOf([{ scale: 1, piece }]) }));
        return { ...known.sweep, rest: this.build(rest) };
      }),
    };
  }

  private sweepOf(sum: readonly Scaled[]): Sweep {
    const { axis } = sum[0].piece;
    const basis = this.space.bases[axis];
    const formsAt = (level: number) =>
      sum.flatMap(({ scale, piece }) =>
        "order" in piece
          ? differentialForm(basis, level, piece.order, scale, piece.coefficient)
          : jumpForms(basis, level, piece, scale),
      );
    return { axis, along: new AxisOperator(basis, formsAt, this.isTransposed) };
  }
}
