// The L² projection of a payoff on a sparse space (Hilber, Kehtari, Schwab and Winter 2010, (4.2)). The basis is
// orthonormal, so the coefficients are the payoff's moments. Along the first axis the integral is split at the kink;
// what is left is smooth in the other axes, and is integrated by a tensor rule, or past three axes by Smolyak's.
import { coefficients } from "../../methods/index-set.js";
import { gaussHermite } from "../../methods/rules.js";
import type { Lines } from "./claim.js";
import { overCell, POINTS_PER_CELL } from "./measure.js";
import { type Block, product, type SparseSpace } from "./space.js";
import type { Row } from "./splines.js";
import type { Wavelets } from "./wavelets.js";

export const MOST_TENSOR_AXES = 3;
const ROOT_STEPS = 30;
/** A payoff is at most 1 but may be hugely negative. Past this, a secant would hardly move, and a bisection is taken. */
const LOPSIDED = 1e3;

/** How the values at some nodes give the moments against one level's B-splines. */
interface Rule {
  readonly level: number;
  readonly nodes: ArrayLike<number>;
  readonly loads: readonly Row[];
}

function gaussRule(basis: Wavelets, level: number): Rule {
  const { degree, skipped } = basis.levels[level];
  const { elements, values } = basis.samples(level, 0);
  const loads = basis.measure.masses.map((mass, q) => ({
    from: elements[q] - skipped,
    values: values.subarray(q * (degree + 1), (q + 1) * (degree + 1)).map((value) => mass * value),
  }));
  return { level, nodes: basis.measure.points, loads };
}

/** The moments of the polynomial through as many Gauss–Hermite nodes as the level has functions. */
function hermiteRule(basis: Wavelets, level: number): Rule {
  const size = basis.sizes[level];
  const { nodes } = gaussHermite(size);
  const fine = gaussRule(basis, level);
  const loads = Array.from(nodes, (node) => {
    const moments = new Float64Array(size);
    fine.loads.forEach(({ from, values }, q) => {
      const lagrange = nodes.reduce(
        (p, other) => (other === node ? p : (p * (fine.nodes[q] - other)) / (node - other)),
        1,
      );
      values.forEach((value, k) => (moments[from + k] += lagrange * value));
    });
    return { from: 0, values: moments };
  });
  return { level, nodes, loads };
}

/** The Illinois method, between two points at which f has opposite signs. */
function rootOf(f: (x: number) => number, a: number, atA: number, b: number, atB: number): number {
  const close = 1e-7 * Math.abs(b - a);
  for (let step = 0; step < ROOT_STEPS && Math.abs(b - a) > close && atB !== 0; step++) {
    const isLopsided = (Math.abs(atA) > LOPSIDED && step < ROOT_STEPS / 2) || Math.abs(atB) > LOPSIDED;
    const x = isLopsided ? (a + b) / 2 : (a * atB - b * atA) / (atB - atA);
    const atX = f(x);
    const hasCrossed = atX > 0 !== atB > 0;
    a = hasCrossed ? b : a;
    atA = hasCrossed ? atB : atA / 2;
    b = x;
    atB = atX;
  }
  return b;
}

/** The map from f to the moments of its positive part against the finest B-splines. Each call overwrites the last's. */
function positiveMoments(basis: Wavelets): (f: (x: number) => number) => Float64Array {
  const splines = basis.levels[basis.top];
  const width = splines.degree + 1;
  const { elements, values } = basis.samples(basis.top, 0);
  const { cuts, points, masses, density } = basis.measure;
  const [all, local] = [new Float64Array(splines.elements + width - 1), new Float64Array(width)];
  const kept = all.subarray(splines.skipped, splines.skipped + splines.size);
  const addBetween = (f: (x: number) => number, element: number, from: number, to: number) =>
    overCell(from, to, (x, length) => {
      const load = length * density(x) * Math.max(0, f(x));
      splines.evaluate(element, x, 0, local);
      for (let k = 0; k < width; k++) all[element + k] += load * local[k];
    });
  return (f) => {
    all.fill(0);
    let before = f(cuts[0]);
    for (let cell = 0; cell + 1 < cuts.length; cell++) {
      const after = f(cuts[cell + 1]);
      const element = elements[cell * POINTS_PER_CELL];
      if (before > 0 === after > 0) {
        for (let q = cell * POINTS_PER_CELL; q < (cell + 1) * POINTS_PER_CELL; q++) {
          const load = masses[q] * f(points[q]);
          if (load > 0) for (let k = 0; k < width; k++) all[element + k] += load * values[q * width + k];
        }
      } else {
        const root = rootOf(f, cuts[cell], before, cuts[cell + 1], after);
        addBetween(f, element, before > 0 ? cuts[cell] : root, before > 0 ? root : cuts[cell + 1]);
      }
      before = after;
    }
    return kept;
  };
}

/** The coefficients on a full tensor of levels, the first axis fastest. `rules` are for the axes after the first. */
function onTensor(bases: readonly Wavelets[], rules: readonly Rule[], payoff: Lines): Float64Array {
  const point = [0, ...rules.map(() => 0)];
  const levels = [bases[0].top, ...rules.map(({ level }) => level)];
  const sizes = levels.map((level, axis) => bases[axis].sizes[level]);
  const alongFirst = positiveMoments(bases[0]);
  const integrate = (axis: number): Float64Array => {
    if (axis === 0) return alongFirst(payoff(point));
    const stride = product(sizes.slice(0, axis));
    const moments = new Float64Array(stride * sizes[axis]);
    rules[axis - 1].loads.forEach(({ from, values }, q) => {
      point[axis] = rules[axis - 1].nodes[q];
      const inner = integrate(axis - 1);
      for (let k = Math.max(0, -from); k < values.length && from + k < sizes[axis]; k++) {
        for (let i = 0; i < stride; i++) moments[(from + k) * stride + i] += values[k] * inner[i];
      }
    });
    return moments;
  };
  const tensor = integrate(rules.length);
  sizes.forEach((size, axis) => {
    const stride = product(sizes.slice(0, axis));
    const line = new Float64Array(size);
    for (let n = 0; n < tensor.length / size; n++) {
      const start = (n - (n % stride)) * size + (n % stride);
      for (let k = 0; k < size; k++) line[k] = tensor[start + k * stride];
      bases[axis].fromMoments(line, levels[axis]);
      for (let k = 0; k < size; k++) tensor[start + k * stride] = line[k];
    }
  });
  return tensor;
}

/** The combination technique's tensors for the axes from the second to before `axes`, with their coefficients. */
export function combination(blocks: readonly Block[], axes: number): { levels: Block; coefficient: number }[] {
  // The set is downward closed, so the blocks with level 0 on the other axes have each tensor once, coarser ones first.
  const outer = blocks.filter((block) => !block[0] && !block.slice(axes).some(Boolean)).map((b) => b.slice(1, axes));
  const places = new Map(outer.map((levels, k) => [levels.join(), k]));
  const coarser = (levels: Block, axis: number) => places.get(levels.map((l, a) => (a === axis ? l - 1 : l)).join());
  const members = outer.map((levels) => ({ below: levels.flatMap((_, axis) => coarser(levels, axis) ?? []) }));
  const weights = coefficients(members, 0, members.length);
  return outer.map((levels, k) => ({ levels, coefficient: weights[k] })).filter(({ coefficient }) => coefficient);
}

/** The projection of the positive part of a function of the first `axes` axes. Past three, their weights must be normal. */
export function project(space: SparseSpace, axes: number, payoff: Lines): Float64Array {
  const { bases, indices } = space;
  const outer = bases.slice(1, axes);
  const isSparse = axes > MOST_TENSOR_AXES;
  const tensors = isSparse
    ? combination(space.blocks, axes)
    : [{ levels: outer.map(({ top }) => top), coefficient: 1 }];
  const known = outer.map((): Rule[] => []);
  const radices = outer.map(({ sizes, top }) => sizes[top]);
  const keyOf = (index: (a: number) => number) => radices.reduce((key, radix, a) => key * radix + index(a), 0);
  const length = bases[0].sizes[bases[0].top];

  const fibres = new Map<number, Float64Array>();
  for (const { levels, coefficient } of tensors) {
    const rules = levels.map((level, a) => (known[a][level] ??= (isSparse ? hermiteRule : gaussRule)(outer[a], level)));
    const tensor = onTensor(bases, rules, payoff);
    const sizes = levels.map((level, a) => outer[a].sizes[level]);
    const strides = sizes.map((_, a) => product(sizes.slice(0, a)));
    for (let n = 0; n < tensor.length / length; n++) {
      const key = keyOf((a) => Math.floor(n / strides[a]) % sizes[a]);
      const fibre = fibres.get(key) ?? new Float64Array(length);
      fibres.set(key, fibre);
      for (let k = 0; k < length; k++) fibre[k] += coefficient * tensor[n * length + k];
    }
  }
  // Along the other axes the function is constant, and so is the first wavelet, at 1 or −1.
  const constants = bases.map((basis, a) => (a < axes ? undefined : basis.at(basis.measure.points[0]).fill(0, 1)));
  return space
    .tensor(constants)
    .map((sign, n) => sign && sign * (fibres.get(keyOf((a) => indices[a + 1][n]))?.[indices[0][n]] ?? 0));
}
