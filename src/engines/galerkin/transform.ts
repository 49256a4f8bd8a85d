// Changes of unknown and of coordinates, made on a generator's terms. Coefficients do not depend on the log prices, so
// each change replaces a derivative by a log price with a sum of others.
import { sum } from "../../math/vectors.js";
import { momentParts } from "../../models/jumps.js";
import { type Factor, type Jump, type OperatorTerm, term } from "../../models/model.js";
import { type Generator, isSame } from "./products.js";

/** A sum of like terms this much smaller than its largest is rounding. */
const CANCELLED = 1e-12;

function merged(terms: readonly OperatorTerm[]): OperatorTerm[] {
  const kinds = new Map<string, { scale: number; largest: number; factors: Factor[] }[]>();
  for (const { scale, factors: unsorted } of terms) {
    const factors = [...unsorted].sort((a, b) => a.axis - b.axis);
    const key = factors.map(({ axis, order }) => 3 * axis + order).join();
    const alike = kinds.get(key) ?? [];
    kinds.set(key, alike);
    const same = alike.find((other) => other.factors.every((factor, k) => isSame(factor, factors[k])));
    if (!same) alike.push({ scale, largest: Math.abs(scale), factors });
    else [same.scale, same.largest] = [same.scale + scale, Math.max(same.largest, Math.abs(scale))];
  }
  return [...kinds.values()].flat().filter(({ scale, largest }) => Math.abs(scale) > CANCELLED * largest);
}

/**
 * The generator of v, where u(x, y) = exp(powers · x) v(Rx, y) and x are the log prices.
 * @param rows those of R. With jumps, each must have one entry, and that positive.
 */
export function transformed(
  { terms, jumps }: Generator,
  powers: readonly number[],
  rows: readonly (readonly number[])[],
): Generator {
  const assets = powers.length;
  const expand = ({ scale, factors }: OperatorTerm) => {
    const kept = factors
      .filter(({ axis }) => axis >= assets)
      .map((f) => ({ ...f, axis: f.axis - assets + rows.length }));
    const derivatives = factors.flatMap(({ axis, order }) =>
      axis < assets ? new Array<number>(order).fill(axis) : [],
    );
    let products = [{ scale, axes: [] as number[] }];
    for (const i of derivatives) {
      products = products
        .flatMap(({ scale, axes }) => [
          { scale: scale * powers[i], axes },
          ...rows.map((row, a) => ({ scale: scale * row[i], axes: [...axes, a] })),
        ])
        .filter(({ scale }) => scale !== 0);
    }
    return products.map(({ scale, axes }) => {
      const own =
        axes.length === 2 && axes[0] === axes[1]
          ? [{ axis: axes[0], order: 2 as const }]
          : axes.map((axis) => ({ axis, order: 1 as const }));
      return term(scale, ...own, ...kept);
    });
  };
  const tilted = jumps.map((jump) => tiltedJump(jump, powers, rows));
  const gains = tilted.map(({ intensity }, k) => term(intensity - jumps[k].intensity));
  return { terms: merged([...terms.flatMap(expand), ...gains]), jumps: tilted.filter(({ sizes }) => sizes.length > 0) };
}

/**
 * Times exp(power · size), a double-exponential density is a multiple of another. If that multiple is infinite, the
 * trade was refused unless the jump never happens, so it is dropped.
 */
function tiltedJump({ intensity, sizes }: Jump, powers: readonly number[], rows: readonly (readonly number[])[]): Jump {
  if (sizes.some((size) => !Number.isFinite(sum(momentParts(size, powers[size.axis])))))
    return { intensity, sizes: [] };
  let gain = 1;
  const moved = sizes.flatMap((size) => {
    const power = powers[size.axis];
    const [up, down] = momentParts(size, power);
    gain *= up + down;
    const axis = rows.findIndex((row) => row[size.axis] !== 0);
    if (axis < 0) return [];
    const stretch = rows[axis][size.axis];
    const [upRate, downRate] = [up ? size.upRate - power : size.upRate, down ? size.downRate + power : size.downRate];
    return { axis, upProbability: up / (up + down), upRate: upRate / stretch, downRate: downRate / stretch };
  });
  return { intensity: intensity * gain, sizes: moved };
}

/** The sum of the terms that are one derivative along one axis, at a point of it. */
export function coefficientAt({ terms }: Generator, axis: number, order: number, x = 0): number {
  const own = terms.filter(
    ({ factors }) => factors.length === 1 && factors[0].axis === axis && factors[0].order === order,
  );
  return sum(own.map(({ scale, factors }) => scale * (factors[0].coefficient?.(x) ?? 1)));
}

/**
 * The generator over a span of time taken as 1, in a frame that moves by `shifts` meanwhile. The constant term is left
 * out, as it only multiplies the solution by `growth`.
 */
export function overSpan(
  { terms, jumps }: Generator,
  time: number,
  shifts: readonly number[],
): Generator & { growth: number } {
  const all = merged([
    ...terms.map(({ scale, factors }) => ({ scale: time * scale, factors })),
    ...shifts.map((shift, axis) => term(-shift, { axis, order: 1 })),
  ]);
  return {
    terms: all.filter(({ factors }) => factors.length > 0),
    jumps: jumps.map(({ intensity, sizes }) => ({ intensity: time * intensity, sizes })),
    growth: Math.exp(all.find(({ factors }) => factors.length === 0)?.scale ?? 0),
  };
}
