// The sweeps against matrices assembled entry by entry, from the wavelets' values alone.
import { describe, expect, it } from "vitest";
import { waveletsOn } from "../../../src/engines/galerkin/mesh.js";
import { SparseOperator } from "../../../src/engines/galerkin/operator.js";
import { blocksWithin, SparseSpace } from "../../../src/engines/galerkin/space.js";
import { dot } from "../../../src/math/vectors.js";
import { curvature, slope, term, times } from "../../../src/models/model.js";
import { uniformSpace } from "../../support/galerkin-papers.js";
import { expectClose } from "../../support/pricing.js";
import { seeded, seeds } from "../../support/trades.js";

const GAUSS = [-0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526].map((node, k) => ({
  node,
  weight: k % 3 ? 0.6521451548625461 : 0.3478548451374538,
}));

/** A Gauss rule on each piece between the cuts. */
const ruleOn = (cuts) =>
  cuts.slice(1).flatMap((to, k) =>
    GAUSS.map(({ node, weight }) => ({
      x: to + ((node - 1) * (to - cuts[k])) / 2,
      length: (weight * (to - cuts[k])) / 2,
    })),
  );
const breaksOf = (basis) => [...basis.levels.at(-1).breaks];

/** Entry (i, j) is ∫ test(x)[i] · trial(x)[j] under the basis's weight. */
function assembled(basis, test, trial) {
  const n = basis.sizes.at(-1);
  const matrix = seeds(n).map(() => new Float64Array(n));
  for (const { x, length } of ruleOn(breaksOf(basis))) {
    const [left, right, mass] = [test(x), trial(x), length * basis.measure.density(x)];
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) matrix[i][j] += mass * left[i] * right[j];
  }
  return matrix;
}

const derivative = (f) => (x) => {
  const below = f(x - 1e-6);
  return f(x + 1e-6).map((value, k) => (value - below[k]) / 2e-6);
};

/** E f(x + size), by quadrature on each side of x, with f constant past its ends. */
function afterJump(basis, { upProbability, upRate, downRate }) {
  const breaks = breaksOf(basis);
  const known = new Map();
  const at = (y) => known.get(y) ?? known.set(y, basis.at(y)).get(y);
  return (x) => {
    const [below, above] = [breaks[0], breaks.at(-1)].map(at);
    const total = below.map(
      (value, k) =>
        (1 - upProbability) * Math.exp(-downRate * (x - breaks[0])) * value +
        upProbability * Math.exp(-upRate * (breaks.at(-1) - x)) * above[k],
    );
    for (const { x: y, length } of ruleOn([...breaks, x].sort((a, b) => a - b))) {
      const [chance, rate] = y > x ? [upProbability, upRate] : [1 - upProbability, downRate];
      const [mass, values] = [length * chance * rate * Math.exp(-rate * Math.abs(y - x)), at(y)];
      for (let k = 0; k < total.length; k++) total[k] += mass * values[k];
    }
    return total;
  };
}

/** A second derivative is integrated by parts, which needs zero at the ends and no weight. */
function matrixOf(basis, piece) {
  const values = (x) => basis.at(x);
  if (piece?.upRate) return assembled(basis, values, afterJump(basis, piece));
  const { order = 0, coefficient = () => 1 } = piece ?? {};
  const scaled = (x) => values(x).map((value) => (order === 2 ? -1 : 1) * coefficient(x) * value);
  return assembled(basis, order === 2 ? derivative(scaled) : scaled, order ? derivative(values) : values);
}

function expectAssembled(space, { terms = [], jumps = [] }, share) {
  const products = [
    ...terms,
    ...jumps.flatMap(({ intensity, sizes }) => [{ scale: intensity, factors: sizes }, term(-intensity)]),
  ];
  const { normal } = seeded(3);
  const u = Float64Array.from(seeds(space.size), normal);
  const [image, transposed, diagonal] = seeds(3).map(() => new Float64Array(space.size));
  for (const { scale, factors } of products) {
    const matrices = space.bases.map((basis, axis) =>
      matrixOf(
        basis,
        factors.find((factor) => factor.axis === axis),
      ),
    );
    for (let row = 0; row < space.size; row++) {
      for (let column = 0; column < space.size; column++) {
        let entry = scale;
        for (let a = 0; a < matrices.length; a++) entry *= matrices[a][space.indices[a][row]][space.indices[a][column]];
        image[row] += entry * u[column];
        transposed[column] += entry * u[row];
        if (row === column) diagonal[row] += entry;
      }
    }
  }
  [image, transposed].forEach((expected, isTransposed) => {
    const found = new Float64Array(space.size);
    new SparseOperator(space, { terms, jumps }, Boolean(isTransposed)).add(u, found);
    const misses = found.map((value, n) => value - expected[n]);
    expect(Math.sqrt(dot(misses, misses) / dot(expected, expected))).toBeLessThan(share);
  });
  return [...diagonal];
}

const size = (axis) => ({ axis, upProbability: 0.3, upRate: 3 + axis, downRate: 2 });
const [wave, square] = [(x) => 2 + x - x ** 3, (x) => 0.1 + x * x];

describe("the matrix-free operator", () => {
  it("matches on a regular sparse grid whose longest fibres need the recurrences", () => {
    const space = uniformSpace([[0, 1], [-1, 1]], 6); // prettier-ignore
    const terms = [
      term(1e-3, curvature(0, square), times(1, wave)),
      term(0.02, slope(0), slope(1, square)),
      term(1e-3, curvature(1)),
    ];
    const diagonal = expectAssembled(space, { terms }, 1e-6);
    const found = new SparseOperator(space, { terms, jumps: [] }).diagonalPart().diagonal;
    expectClose([Math.max(...found.map((value, n) => Math.abs(value / diagonal[n] - 1)))], [0], 0.05, 1);
  });

  it("matches on two long levels past the table", () => {
    const space = uniformSpace([[0, 1], [-1, 1]], 7, { depths: [1, 7] }); // prettier-ignore
    expectAssembled(space, { terms: [term(1, times(0, wave), slope(1, square))] }, 1e-6);
  });

  it("matches on an anisotropic grid in three dimensions, with own and joint jumps", () => {
    const space = uniformSpace([[0, 1], [-1, 1], [0, 1]], 4, { depths: [4, 3, 2] }); // prettier-ignore
    const terms = [term(0.01, slope(0, wave), times(1, square), slope(2)), term(1e-3, curvature(2, wave)), term(-0.4)];
    const jumps = [
      { intensity: 2, sizes: [0, 1, 2].map(size) },
      { intensity: 0.5, sizes: [size(1)] },
    ];
    expectAssembled(space, { terms, jumps }, 1e-6);
  });

  it("matches for weighted cubic splines on stretched meshes", () => {
    const line = { lower: -1, upper: 2, ends: [false, false], foci: [{ at: 0, width: 1 }], weight: square };
    const bases = [12, 16].map((elements) => waveletsOn(line, 3, elements));
    const space = new SparseSpace(
      bases,
      blocksWithin(
        bases.map(({ sizes }) => seeds(sizes.length)),
        9,
      ),
    );
    expectAssembled(
      space,
      { terms: [term(0.1, slope(0), slope(1))], jumps: [{ intensity: 1, sizes: [0, 1].map(size) }] },
      1e-4,
    );
  });
});

it.each([
  { degree: 1, ends: [true, true], upProbability: 0.3 },
  { degree: 1, ends: [false, true], upProbability: 1 },
  { degree: 3, ends: [false, false], upProbability: 0 },
])("the jump recurrence matches quadrature: %o", ({ degree, ends, upProbability }) => {
  const line = { lower: -2, upper: 3, ends, foci: [{ at: 0, width: 0.5 }], weight: square };
  const basis = waveletsOn(line, degree, 96);
  const space = new SparseSpace(
    [basis],
    basis.levels.map((_, level) => [level]),
  );
  expectAssembled(space, { jumps: [{ intensity: 1, sizes: [{ ...size(0), upProbability }] }] }, 1e-4);
});
