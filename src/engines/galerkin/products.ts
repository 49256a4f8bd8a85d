// An operator as a sum of tensor products, with common factors taken out so that their sweeps are shared.
import type { Dynamics, Factor, JumpSize } from "../../models/model.js";

export type Generator = Pick<Dynamics, "terms" | "jumps">;

/** A derivative with its coefficient, or the mean over a jump. */
export type Operator1D = Factor | JumpSize;

export interface Scaled {
  readonly scale: number;
  readonly piece: Operator1D;
}

/** constant + Σ singles + Σ piece ⊗ rest. */
export interface ProductSum {
  readonly constant: number;
  /** Each list acts on one axis. */
  readonly singles: readonly (readonly Scaled[])[];
  readonly products: readonly { readonly piece: Operator1D; readonly rest: ProductSum }[];
}

interface Product {
  readonly scale: number;
  readonly pieces: readonly Operator1D[];
}

export function isSame(a: Operator1D, b: Operator1D): boolean {
  if (!("order" in a && "order" in b)) return a === b;
  return a.axis === b.axis && a.order === b.order && a.coefficient === b.coefficient;
}

/** A piece on the earliest axis. The rest of a product is applied twice, and the later axes are the shorter. */
function outermost(products: readonly Product[]): Operator1D {
  return products.flatMap(({ pieces }) => pieces).reduce((best, piece) => (piece.axis < best.axis ? piece : best));
}

function gather(all: readonly Product[]): ProductSum {
  const singles: Scaled[][] = [];
  const products: ProductSum["products"][number][] = [];
  let constant = 0;
  for (const { scale, pieces } of all) {
    if (pieces.length === 0) constant += scale;
    else if (pieces.length === 1) (singles[pieces[0].axis] ??= []).push({ scale, piece: pieces[0] });
  }
  let open = all.filter(({ pieces }) => pieces.length > 1);
  while (open.length > 0) {
    const piece = outermost(open);
    const reduced = open.map(({ scale, pieces }) => ({ scale, pieces: pieces.filter((p) => !isSame(p, piece)) }));
    const hadPiece = open.map(({ pieces }, k) => reduced[k].pieces.length < pieces.length);
    products.push({ piece, rest: gather(reduced.filter((_, k) => hadPiece[k])) });
    open = open.filter((_, k) => !hadPiece[k]);
  }
  return { constant, singles: singles.filter(Boolean), products };
}

export function productSum({ terms, jumps }: Generator): ProductSum {
  const all = [
    ...terms.map(({ scale, factors }) => ({ scale, pieces: factors })),
    ...jumps.flatMap(({ intensity, sizes }) => [
      { scale: intensity, pieces: sizes },
      { scale: -intensity, pieces: [] },
    ]),
  ];
  return gather(all.filter(({ scale }) => scale !== 0));
}

/** What one application costs, given the cost of a whole sweep along each axis. A triangular one costs a bit over half. */
export function applicationCost({ singles, products }: ProductSum, sweeps: readonly number[]): number {
  return (
    singles.reduce((total, [{ piece }]) => total + sweeps[piece.axis], 0) +
    products.reduce((total, { piece, rest }) => total + 1.4 * sweeps[piece.axis] + 2 * applicationCost(rest, sweeps), 0)
  );
}
