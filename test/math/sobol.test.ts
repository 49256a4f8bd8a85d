import { expect, it } from "vitest";
import { SobolPoints } from "../../src/math/sobol.js";

function draw(dimensions, seed, first, end) {
  const points = new SobolPoints(dimensions, seed, first, end);
  return Array.from({ length: end - first }, () => {
    const point = new Float64Array(dimensions);
    points.next(point);
    return point;
  });
}

it("puts one of 1,024 points in each 1,024th of every axis", () => {
  const points = draw(500, 3, 0, 1024);
  for (let j = 0; j < 500; j++) expect(new Set(points.map((point) => Math.floor(point[j] * 1024))).size).toBe(1024);
});

it("puts one point in each box of the first two axes, as a (0, 2)-sequence must", () => {
  const points = draw(2, 7, 0, 256);
  for (let across = 1; across <= 256; across *= 2) {
    const boxes = points.map(([x, y]) => `${Math.floor(x * across)},${Math.floor((y * 256) / across)}`);
    expect(new Set(boxes).size).toBe(256);
  }
});

it("integrates a product over 30 axes far better than random points, whose error would be 3e-3", () => {
  const values = draw(30, 1, 0, 16384).map((point) => point.reduce((p, x, j) => p * (1 + (x - 0.5) / (1 + j)), 1));
  expect(Math.abs(values.reduce((a, b) => a + b) / values.length - 1)).toBeLessThan(3e-5);
});

it("gives the same points wherever a job starts and ends, and others under another seed", () => {
  expect(draw(9, 2, 37, 70)).toEqual(draw(9, 2, 0, 5000).slice(37, 70));
  expect(draw(9, 2, 0, 1)).not.toEqual(draw(9, 3, 0, 1));
});
