// The prices of nearby trades, to first order, from one pass back and one forward. A trade enters the chain only through
// its moves and its amounts, and the densities give the price's derivative by each of those.
import { sum } from "../../math/vectors.js";
import { priceAndSlopes, rollBack } from "./backward.js";
import type { Chain } from "./chain.js";
import type { Move } from "./diffusion.js";
import { meanOf, rollForward } from "./forward.js";
import type { Layout } from "./layout.js";
import { frequency, type Series, slotsOf } from "./series.js";

const isSame = (a: readonly number[] = [], b: readonly number[] = []) => a.every((value, k) => value === b[k]);

/** Whether a bumped trade's chain starts at the same point and has the same edges, as it does without cash dividends. */
export function isTangent(chain: Chain, bumped: Chain): boolean {
  const hasSameEdges = chain.stages.every(({ fields }, k) =>
    fields.every(({ pieces }, f) => {
      const others = bumped.stages[k].fields[f]?.pieces;
      return others?.length === pieces.length && pieces.every(({ edges }, p) => isSame(edges, others[p].edges));
    }),
  );
  return hasSameEdges && isSame(chain.start, bumped.start);
}

/**
 * Adds to `sums` ⟨ρ, ∂ᵢV⟩ for the three axes, and then ⟨∂ᵢρ, ∂ⱼV⟩ for j ≤ i. Fewer assets take the last axes. A derivative
 * swaps each cosine with its sine along one axis, so a line of ρ meets four lines of V.
 */
// prettier-ignore
function addSlopes(sums: Float64Array, { axes, values: rho }: Series, { values }: Series): void {
  const [x, y, z] = [undefined, undefined, ...axes].slice(-3);
  const [planes, rows, length] = [x, y, z].map((axis) => (axis ? slotsOf(axis) : 1));
  const [unitX, unitY, unitZ] = [x, y, z].map((axis) => (axis ? frequency(axis, 1) : 0));
  for (let a = 0, at = 0; a < planes; a++) {
    const signX = 1 - 2 * (a & 1), u = signX * unitX * (a >> 1), dx = x ? signX * rows * length : 0;
    for (let b = 0; b < rows; b++) {
      const signY = 1 - 2 * (b & 1), v = signY * unitY * (b >> 1), dy = y ? signY * length : 0;
      let own = 0, alongX = 0, alongY = 0, alongXY = 0, alongZ = 0, alongXZ = 0, alongYZ = 0, alongZZ = 0;
      for (let c = 0; 2 * c < length; c++, at += 2) {
        const cos = rho[at], sin = rho[at + 1], vc = values[at], vs = values[at + 1], product = cos * vc + sin * vs;
        const xc = values[at + dx], xs = values[at + dx + 1], yc = values[at + dy], ys = values[at + dy + 1];
        own += product;
        alongX += cos * xc + sin * xs;
        alongY += cos * yc + sin * ys;
        alongXY += cos * values[at + dx + dy] + sin * values[at + dx + dy + 1];
        alongZ += c * (cos * vs - sin * vc);
        alongXZ += c * (cos * xs - sin * xc);
        alongYZ += c * (cos * ys - sin * yc);
        alongZZ += c * c * product;
      }
      sums[0] += u * alongX;
      sums[1] += v * alongY;
      sums[2] += unitZ * alongZ;
      sums[3] += u * u * own;
      sums[4] -= u * v * alongXY;
      sums[5] += v * v * own;
      sums[6] -= u * unitZ * alongXZ;
      sums[7] -= v * unitZ * alongYZ;
      sums[8] += unitZ * unitZ * alongZZ;
    }
  }
}

/** With ρ a density and V its value before a move: ⟨ρ, ∂ᵢV⟩ by the mean, and −⟨∂ᵢρ, ∂ⱼV⟩ / 2 by the covariance. */
function byMove(assets: number, densities: readonly Series[], values: readonly Series[]): Move {
  const [sums, places] = [new Float64Array(9), [0, 1, 2].slice(-assets)];
  densities.forEach((density, f) => addSlopes(sums, density, values[f]));
  const second = (i: number, j: number) => -sums[3 + (i * (i + 1)) / 2 + j] / 2;
  return {
    mean: places.map((i) => sums[i]),
    covariance: places.map((i) => places.map((j) => second(Math.max(i, j), Math.min(i, j)))),
  };
}

/** `priceAndSlopes`, and then the price of each bumped chain. */
export function withTangents(chain: Chain, layout: Layout, bumped: readonly Chain[]): number[] {
  const values = rollBack(chain, layout, () => true);
  const sums = priceAndSlopes(chain, values);
  const assets = chain.start.length;
  const byMoves: Move[] = [];
  const arrivals = rollForward(chain, layout, values, (k, densities) =>
    byMoves.push(byMove(assets, densities, values[k])),
  );
  const along = (slopes: readonly number[], from: readonly number[], to: readonly number[]) =>
    slopes.reduce((total, slope, i) => total + slope * (to[i] - from[i]), 0);
  const prices = bumped.map(({ today, stages }) => {
    const changes = chain.stages.map(({ move, fields, callPrice = 0 }, k) => {
      const [other, { mean, covariance }, { sloped, called }] = [stages[k], byMoves[k], arrivals[k]];
      return (
        along(mean, move.mean, other.move.mean) +
        sum(covariance.map((row, i) => along(row, move.covariance[i], other.move.covariance[i]))) +
        meanOf(arrivals[k], (f, p) => other.fields[f].pieces[p].cash - fields[f].pieces[p].cash) +
        // A field's slopes share one discount factor.
        sum(
          sloped.map((value, f) => value && value * (other.fields[f].slopes[0].slope / fields[f].slopes[0].slope - 1)),
        ) +
        called * ((other.callPrice ?? 0) - callPrice)
      );
    });
    return sums[0] + (today.cash - chain.today.cash + sum(changes));
  });
  return [...sums, ...prices];
}
