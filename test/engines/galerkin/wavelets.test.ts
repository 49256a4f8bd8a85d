import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { waveletsOn } from "../../../src/engines/galerkin/mesh.js";
import { project } from "../../../src/engines/galerkin/projection.js";
import { blocksWithin, SparseSpace } from "../../../src/engines/galerkin/space.js";
import { dot } from "../../../src/math/vectors.js";
import { uniformSpace } from "../../support/galerkin-papers.js";
import { expectClose } from "../../support/pricing.js";
import { seeds } from "../../support/trades.js";

const bell = (x) => 1 / (1 + x * x) ** 2;
const stretched = (ends, width = 1) => ({ lower: -3, upper: 5, ends, foci: [{ at: 0.4, width }], weight: bell });

/** The midpoints of equal cells, with their shares of the weight. */
function midpoints({ lower, upper, weight }, count) {
  const points = seeds(count).map((k) => lower + ((upper - lower) * (k + 0.5)) / count);
  const total = points.reduce((sum, x) => sum + weight(x), 0);
  return points.map((x) => ({ x, mass: weight(x) / total }));
}

it("is orthonormal under the weight, for any degree, mesh and boundary condition", () => {
  const shapes = fc.record({
    degree: fc.constantFrom(1, 2, 3),
    elements: fc.constantFrom(4, 6, 12, 16),
    ends: fc.tuple(fc.boolean(), fc.boolean()),
    width: fc.constantFrom(0.5, 1, 10),
  });
  const property = fc.property(shapes, ({ degree, elements, ends, width }) => {
    const line = stretched(ends, width);
    const basis = waveletsOn(line, degree, elements);
    const samples = midpoints(line, 3000).map(({ x, mass }) => basis.at(x).map((value) => value * Math.sqrt(mass)));
    const columns = seeds(basis.sizes.at(-1)).map((k) => samples.map((row) => row[k]));
    expectClose(
      columns.map((a) => columns.map((b) => dot(a, b))),
      columns.map((a) => columns.map((b) => Number(a === b))),
      1e-3,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

it("holds a cubic in its first four functions", () => {
  const basis = waveletsOn(stretched([false, false]), 3, 24);
  const space = new SparseSpace(
    [basis],
    basis.levels.map((_, level) => [level]),
  );
  const cubic = (x) => 200 + x - 2 * x * x + x ** 3;
  const u = project(space, 1, () => cubic);
  expect(Math.hypot(...u.subarray(4))).toBeLessThan(1e-9);
  for (const x of [-3, -0.7, 0.4, 4.9]) expect(dot(space.probe([x]), u)).toBeCloseTo(cubic(x), 7);
});

describe("the linear wavelets", () => {
  it("span the sparse space of Hilber, Kehtari, Schwab and Winter's Example 4.3", () => {
    const hat = (x) => Math.max(0, 1 - Math.abs(x));
    const theirs = (level, k) => (x) => {
      const at = x * 2 ** (level + 1) - (2 * k - 1);
      return 2 * hat(at) - hat(at - 1) - hat(at + 1);
    };
    const space = uniformSpace([[0, 1], [0, 1]], 4); // prettier-ignore
    const missOf = (first, second) => {
      const parts = [1, -1].map((sign) =>
        project(
          space,
          2,
          ([, y]) =>
            (x) =>
              sign * first(x) * second(y),
        ),
      );
      const u = parts[0].map((value, n) => value - parts[1][n]);
      const misses = seeds(40)
        .map((k) => [(k * 0.618) % 1, (k * 0.271) % 1])
        .map(([x, y]) => dot(space.probe([x, y]), u) - first(x) * second(y));
      return Math.hypot(...misses);
    };
    expect(missOf(theirs(2, 2), theirs(2, 3))).toBeLessThan(1e-6);
    expect(missOf(theirs(2, 2), theirs(3, 4))).toBeGreaterThan(0.1);
  });

  it("number L·2^(L+1) + 1 on a sparse grid in two dimensions (Hilber, Matache and Schwab, §5.1)", () => {
    for (const level of [1, 3, 6]) expect(uniformSpace([[0, 1], [0, 1]], level).size).toBe(level * 2 ** (level + 1) + 1); // prettier-ignore
  });
});

it("lists the anisotropic index set of Griebel and Hullmann's (20)", () => {
  const norms = [4, 2].map((depth) => seeds(depth + 1).map((level) => level / depth));
  expect(blocksWithin(norms, 1).map((block) => block.join(""))).toEqual([
    "00",
    "01",
    "02",
    "10",
    "11",
    "20",
    "21",
    "30",
    "40",
  ]);
});
