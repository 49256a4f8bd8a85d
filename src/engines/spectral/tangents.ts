// The prices of nearby trades, to first order, from one pass back and one forward. A trade enters the chain only through
// its moves and its amounts, and the densities give the price's derivative by each of those.
import { dot, sum } from "../../math/vectors.js";
import { priceAndSlopes, rollBack } from "./backward.js";
import type { Chain } from "./chain.js";
import type { Move } from "./diffusion.js";
import { meanOf, rollForward } from "./forward.js";
import type { Layout } from "./layout.js";
import { derivative, type Series } from "./series.js";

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

/** With ρ a density and V its value before a move: ⟨ρ, ∂ᵢV⟩ by the mean, and −⟨∂ᵢρ, ∂ⱼV⟩ / 2 by the covariance. */
function byMove(
  assets: number,
  densities: readonly Series[],
  values: readonly Series[],
  scratch: Float64Array[],
): Move {
  const mean = new Array<number>(assets).fill(0);
  const covariance = mean.map(() => [...mean]);
  densities.forEach((density, f) => {
    const [room, ...rooms] = scratch.map((whole) => whole.subarray(0, density.values.length));
    const slopes = mean.map((_, i) => derivative(values[f], i, rooms[i]));
    slopes.forEach((slope, i) => {
      mean[i] += dot(density.values, slope);
      derivative(density, i, room);
      for (let j = 0; j <= i; j++) covariance[j][i] = covariance[i][j] -= dot(room, slopes[j]) / 2;
    });
  });
  return { mean, covariance };
}

/** `priceAndSlopes`, and then the price of each bumped chain. */
export function withTangents(chain: Chain, layout: Layout, bumped: readonly Chain[]): number[] {
  const values = rollBack(chain, layout, () => true);
  const sums = priceAndSlopes(chain, values);
  const assets = chain.start.length;
  const largest = values.reduce((most, [first]) => Math.max(most, first?.values.length ?? 0), 0);
  const scratch = Array.from({ length: assets + 1 }, () => new Float64Array(largest));
  const byMoves: Move[] = [];
  const arrivals = rollForward(chain, layout, values, (k, densities) =>
    byMoves.push(byMove(assets, densities, values[k], scratch)),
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
