// The papers' experiments on the Galerkin engine's parts, set up as the papers have them: piecewise linear wavelets on
// uniform meshes, with no weight. HKSW is Hilber, Kehtari, Schwab and Winter (2010), HMS is Hilber, Matache and Schwab
// (2004), and GH is Griebel and Hullmann (2012). Level L of an axis has 2^(L + 1) elements.
import { Resolvent } from "../../src/engines/galerkin/gmres.js";
import { march } from "../../src/engines/galerkin/march.js";
import { waveletsOn } from "../../src/engines/galerkin/mesh.js";
import { SparseOperator } from "../../src/engines/galerkin/operator.js";
import { project } from "../../src/engines/galerkin/projection.js";
import { blocksWithin, SparseSpace } from "../../src/engines/galerkin/space.js";
import { hpSubsteps, thetaSubsteps } from "../../src/engines/galerkin/time.js";
import { addScaled, dot, sum } from "../../src/math/vectors.js";
import { dynamicsOf } from "../../src/models/dynamics.js";
import { curvature, slope, term, times } from "../../src/models/model.js";
import { resolved } from "./resolved.js";
import { blackScholes } from "./oracles.js";
import { seeds } from "./trades.js";

const FINE_STEPS = hpSubsteps([1, 2, 2, 3, 4], 0.5);

/** @param depths how many levels each axis has past its first, as in GH (20); `level` for all by default */
export function uniformSpace(box, level, { isFull = false, isZeroAtEnds = true, depths = box.map(() => level) } = {}) {
  const bases = box.map(([lower, upper], axis) => {
    const foci = [{ at: (lower + upper) / 2, width: 1e4 * (upper - lower) }];
    const line = { lower, upper, foci, ends: [isZeroAtEnds, isZeroAtEnds], weight: () => 1 };
    return waveletsOn(line, 1, 2 ** (depths[axis] + 1));
  });
  const norms = bases.map(({ levels }, axis) =>
    levels.map(({ elements }) => (isFull ? 0 : Math.max(0, Math.log2(elements) - 1) / depths[axis])),
  );
  return new SparseSpace(bases, blocksWithin(norms, 1));
}

/** Takes u through `time`, in place. Returns the mean iterations of a solve. */
export function evolve(operator, u, time, substeps = FINE_STEPS, tolerance = 1e-9) {
  const solver = new Resolvent(operator, tolerance, 2000);
  march(
    solver,
    substeps.map((one) => ({ ...one, share: time * one.share })),
    u,
  );
  return solver.iterations / solver.solves;
}

/** The projection of a function of one sign, or with no kink, on one axis's wavelets. */
function onAxis(basis, f) {
  const space = new SparseSpace(
    [basis],
    basis.levels.map((_, level) => [level]),
  );
  const [above, below] = [1, -1].map((sign) => project(space, 1, () => (x) => sign * f(x)));
  return above.map((value, k) => value - below[k]);
}

const operatorOf = (space, trade) => new SparseOperator(space, dynamicsOf(resolved(trade)));
const rootMeanSquare = (values) => Math.sqrt(dot(values, values) / values.length);
/** Log prices that sample the spots from 0.5 to 1.5. */
const WINDOW = seeds(23).map((k) => Math.log(0.5 + (k + 0.5) / 23));

/** HKSW §6.1, Figure 2: the L² error of a geometric call on two assets. */
export function geometricCall(level, isFull) {
  const market = { type: "call", strike: 1, maturity: 1, rate: 0.01 };
  const space = uniformSpace([[-3, 3], [-1.5, 1.5]], level, { isFull }); // prettier-ignore
  const u = project(
    space,
    2,
    ([, y]) =>
      (x) =>
        Math.exp((x + y) / 2) - 1,
  );
  const iterations = evolve(operatorOf(space, { ...market, spots: [1, 1], vols: [0.4, 0.1], correlation: 0.2 }), u, 1);
  const variance = (0.4 ** 2 + 0.1 ** 2 + 2 * 0.2 * 0.4 * 0.1) / 4;
  const one = { ...market, vols: Math.sqrt(variance), dividends: (0.4 ** 2 + 0.1 ** 2) / 4 - variance / 2 };
  const misses = WINDOW.flatMap((y) => {
    const line = space.along(u, [0, y]);
    return WINDOW.map((x) => line(x) - blackScholes({ ...one, spots: [Math.exp((x + y) / 2)] }));
  });
  return { unknowns: space.size, error: rootMeanSquare(misses), iterations };
}

/** HKSW §6.1, Figure 3: the relative L² error of a call on the first of several assets. */
export function vanilla(assets, level) {
  const market = { type: "call", strike: 1, maturity: 1, rate: 0.01, vols: 0.3 };
  const space = uniformSpace(
    seeds(assets).map(() => [-2, 2]),
    level,
  );
  const u = space.tensor(space.bases.map((basis, a) => onAxis(basis, (x) => (a ? 1 : Math.max(0, Math.exp(x) - 1)))));
  evolve(
    operatorOf(space, { ...market, spots: seeds(assets).map(() => 1), correlation: 0 }),
    u,
    1,
    hpSubsteps([1, 2, 2, 3], 0.5),
    1e-7,
  );
  const line = space.along(
    u,
    seeds(assets).map(() => 0),
  );
  const exact = WINDOW.map((x) => blackScholes({ ...market, spots: [Math.exp(x)] }));
  return {
    unknowns: space.size,
    error: rootMeanSquare(WINDOW.map((x, k) => line(x) - exact[k])) / rootMeanSquare(exact),
  };
}

/** The generator of HKSW §6.3, on n log prices and then their n factors. Asset i has the volatility yᵢ + yᵢ₊₁. */
function manufacturedTerms(n) {
  const [itself, square] = [(y) => y, (y) => y * y];
  const own = seeds(n).flatMap((i) => {
    const [y, next, share] = [n + i, n + ((i + 1) % n), (i + 1) / n];
    const [alpha, beta, mean, rho] = [(1 + 4 * share) / 10, (1 + share) / 2, (2 - share) / 20, -(1 + 8 * share) / 10];
    const variance =
      n === 1
        ? [term(4, times(y, square))]
        : [term(1, times(y, square)), term(1, times(next, square)), term(2, times(y, itself), times(next, itself))];
    return [
      ...variance.flatMap(({ scale, factors }) => [
        term(scale / 2, curvature(i), ...factors),
        term(-scale / 2, slope(i), ...factors),
      ]),
      term(0.05, slope(i)),
      term(beta ** 2 / 2, curvature(y)),
      term(
        alpha,
        slope(y, (value) => mean - value),
      ),
      term(beta * rho * (n === 1 ? 2 : 1), slope(i), slope(y, itself)),
      ...(n === 1 ? [] : [term(beta * rho, slope(i), slope(y), times(next, itself))]),
    ];
  });
  return [term(-0.05), ...own];
}

/** HKSW §6.3, Figure 7: the relative L² error for the solution exp(−t) Π sin(πxᵢ)(yᵢ − yᵢ³/4), in 2n dimensions. */
export function manufactured(n, level) {
  const { PI, sin, cos } = Math;
  const byOrder = (axis) =>
    axis < n
      ? [(x) => sin(PI * x), (x) => PI * cos(PI * x), (x) => -PI * PI * sin(PI * x)]
      : [(y) => y - y ** 3 / 4, (y) => 1 - (3 * y * y) / 4, (y) => (-3 * y) / 2];
  const space = uniformSpace(
    seeds(2 * n).map((axis) => [0, axis < n ? 1 : 2]),
    level,
  );
  const image = (factors) =>
    space.tensor(
      space.bases.map((basis, axis) => {
        const { order = 0, coefficient = () => 1 } = factors.find((factor) => factor.axis === axis) ?? {};
        return onAxis(basis, (x) => coefficient(x) * byOrder(axis)[order](x));
      }),
    );
  const terms = manufacturedTerms(n);
  const shape = image([]);
  const source = shape.map((value) => -value);
  for (const { scale, factors } of terms) addScaled(source, -scale, image(factors));

  // The source decays like exp(−t), and one more unknown carries that.
  const inner = new SparseOperator(space, { terms, jumps: [] });
  const last = space.size;
  const operator = {
    size: last + 1,
    add(u, out) {
      inner.add(u.subarray(0, last), out.subarray(0, last));
      addScaled(out.subarray(0, last), u[last], source);
      out[last] -= u[last];
    },
    diagonalPart: () => ({ diagonal: Float64Array.from([...inner.diagonalPart().diagonal, -1]), blocks: [] }),
  };
  const u = Float64Array.from([...shape, 1]);
  evolve(operator, u, 0.5, hpSubsteps([1, 2, 3], 0.5), 1e-8);
  const found = u.subarray(0, last).map((value) => value * Math.exp(0.5));
  const meanSquare = ((1 / 2) * (32 / 105)) ** n;
  return { unknowns: last, error: Math.sqrt(1 - (2 * dot(found, shape) - dot(found, found)) / meanSquare) };
}

/** HMS §5.1, Table 2: Heston calls at (spot, variance) of (1, 0.2), (1, 0.4) and (1.5, 0.4), in the spot itself. */
export function hestonTable(level, timeScheme) {
  const space = uniformSpace([[0, 8], [0, 3.2]], level, { isZeroAtEnds: false }); // prettier-ignore
  const itself = (x) => x;
  const terms = [
    term(
      1 / 2,
      curvature(0, (spot) => spot ** 2),
      times(1, itself),
    ),
    term(-0.5 * 0.5, slope(0, itself), slope(1, itself)),
    term(0.5 ** 2 / 2, curvature(1, itself)),
    term(
      2.5,
      slope(1, (v) => 0.06 - v),
    ),
  ];
  const put = project(space, 1, () => (spot) => 1 - spot);
  const substeps = timeScheme === "theta" ? thetaSubsteps(50) : hpSubsteps([0, 1, 1, 1, 2], 0.3);
  const iterations = evolve(new SparseOperator(space, { terms, jumps: [] }, false, 1), put, 0.5, substeps, 1e-7);
  const points = [[1, 0.2], [1, 0.4], [1.5, 0.4]]; // prettier-ignore
  return { unknowns: space.size, prices: points.map((at) => dot(space.probe(at), put) + at[0] - 1), iterations };
}

/** GH §4: a Kou put on a basket with unit weights and spots, on a box about today's log prices, with zero at its ends. */
export function kouPut(trade, halfWidths, level, substeps = FINE_STEPS) {
  const space = uniformSpace(
    halfWidths.map((half) => [-half, half]),
    level,
  );
  const u = project(space, halfWidths.length, (point) => {
    const rest = trade.strike - sum(point.slice(1).map(Math.exp));
    return (x) => rest - Math.exp(x);
  });
  const operator = operatorOf(space, trade);
  const start = process.cpuUsage();
  const iterations = evolve(operator, u, trade.maturity, substeps);
  const ms = process.cpuUsage(start).user / 1000;
  return { unknowns: space.size, price: dot(space.probe(halfWidths.map(() => 0)), u), iterations, ms };
}
