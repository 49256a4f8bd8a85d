// The loops that every path runs through. They exist twice, here and in ../simd/assembly/paths.ts, with the same operations
// in the same order. Unless it says otherwise, an array has a row for each step or node, and d columns.
import type { RisingCubic } from "../../math/rising-cubic.js";
import { hashed, uniformOf } from "../../math/sobol.js";
import { type Allocator, type Floats, plainFloats, type Words } from "../simd/floats.js";

/** What fills a path's random numbers. */
export interface Source {
  /** The places of the numbers, the most important first. */
  readonly order: Words;
  /** Numbers before this place are normals, and the others uniforms. */
  readonly normalCount: number;
  /** The Sobol point, and its scrambled direction numbers. */
  readonly words: Words;
  readonly directions: Words;
  /** From `wordQuantiles`. */
  readonly quantiles: Floats;
}

/** Assets on surfaces, n in all, that step side by side. */
export interface Walk {
  readonly n: number;
  readonly d: number;
  readonly steps: number;
  /** For each step and track, its two maps. WebAssembly reads copies of them, at `addresses`. */
  readonly maps: readonly RisingCubic[];
  readonly addresses: Words;
  readonly assets: Words;
  readonly starts: Floats;
  /** The drift of each track's Brownian motion. */
  readonly drifts: Floats;
  readonly lengths: Floats;
  /** For each step, 1 if its end has a row in the results. */
  readonly isSeen: Words;
  /** For each track, where it is at z = 1 and at z = −1. */
  readonly states: Floats;
  /** The results, with n columns. Only a walk that sees every node may have deviations. */
  readonly logs: Floats;
  readonly lifts: Floats;
  readonly deviations?: Floats;
}

export interface Loops extends Allocator {
  /** Fills the numbers, by hashing where the point has no more words, and moves the point on by the directions at `turn`. */
  draw(source: Source, turn: number, counter: number, key: number, numbers: Floats): void;
  /** See `BrownianBridge`. The normals are read from `first` on. */
  bridge(d: number, nodes: Words, weights: Floats, normals: Floats, first: number, path: Floats, out: Floats): void;
  dot(a: Floats, b: Floats): number;
  /** Each row of `out` is `times` × that of `start`, plus its scale × its normals times the matrix. */
  correlate(
    d: number,
    times: number,
    start: Floats,
    matrix: Floats,
    normals: Floats,
    scales: Floats,
    out: Floats,
  ): void;
  /** Each row of `out` is the sum of two of `values`. */
  addPairs(d: number, values: Floats, out: Floats): void;
  add(a: Floats, b: Floats, out: Floats): void;
  /** Each row of `out` is the one before, plus scales × moves + drifts. */
  accumulate(d: number, scales: Floats, moves: Floats, drifts: Floats, out: Floats): void;
  /** For each of some rows, the greatest (sign 1) or least (−1) of (its levels − logs)/|lifts|. */
  edges(d: number, sign: number, rows: Words, levels: Floats, logs: Floats, lifts: Floats, out: Floats): void;
  /** With W moving by prices + lifts × (centre ± half). */
  walk(walk: Walk, prices: Floats, lifts: Floats, centre: number, half: number): void;
  /** `out` is some columns of `values`, which has n, plus `offsets`. */
  gather(n: number, columns: Words, values: Floats, offsets: Floats, out: Floats): void;
}

export const GOLDEN = 0x9e3779b9 | 0;

/** The word that stands in for a Sobol coordinate. */
export const padding = (counter: number, key: number): number => hashed(hashed(counter) ^ key);

export const PLAIN_LOOPS: Loops = {
  floats: plainFloats,

  draw({ order, normalCount, words, directions, quantiles }, turn, counter, key, numbers) {
    for (let j = 0; j < order.length; j++) {
      const word = j < words.length ? words[j] : padding((counter = (counter + GOLDEN) | 0), key);
      if (j < words.length) words[j] ^= directions[turn + j];
      const odd = ((word ^ (word >> 31)) << 1) | 1;
      const octave = Math.clz32(odd);
      const at = 128 * octave + 4 * (((odd << octave) >>> 26) & 31), u = (odd << octave) & 0x3ffffff; // prettier-ignore
      const lower = quantiles[at] + u * (quantiles[at + 1] + u * (quantiles[at + 2] + u * quantiles[at + 3]));
      numbers[order[j]] = order[j] < normalCount ? lower * ((word >> 31) | 1) : uniformOf(word);
    }
  },

  bridge(d, nodes, weights, normals, first, path, out) {
    const steps = nodes.length / 3;
    for (let j = 0; j < steps; j++) {
      const node = nodes[3 * j] * d, left = nodes[3 * j + 1] * d, right = nodes[3 * j + 2] * d; // prettier-ignore
      const share = weights[3 * j], deviation = weights[3 * j + 1]; // prettier-ignore
      for (let c = 0; c < d; c++) {
        const from = path[left + c];
        path[node + c] = from + share * (path[right + c] - from) + deviation * normals[first + j * d + c];
      }
    }
    for (let k = 0, at = 0; k < steps; k++) {
      for (let c = 0; c < d; c++, at++) out[at] = (path[at + d] - path[at]) * weights[3 * k + 2];
    }
  },

  dot(a, b) {
    let even = 0, odd = 0, at = 0; // prettier-ignore
    for (; at + 1 < a.length; at += 2) {
      even += a[at] * b[at];
      odd += a[at + 1] * b[at + 1];
    }
    return at < a.length ? even + odd + a[at] * b[at] : even + odd;
  },

  correlate(d, times, start, matrix, normals, scales, out) {
    for (let k = 0, row = 0; k < scales.length; k++, row += d) {
      for (let i = 0; i < d; i++) {
        let total = 0;
        for (let c = 0; c < d; c++) total += matrix[c * d + i] * normals[row + c];
        out[row + i] = times * start[row + i] + scales[k] * total;
      }
    }
  },

  addPairs(d, values, out) {
    for (let row = 0; row < out.length; row += d) {
      for (let i = 0; i < d; i++) out[row + i] = values[2 * row + i] + values[2 * row + d + i];
    }
  },

  add(a, b, out) {
    for (let at = 0; at < out.length; at++) out[at] = a[at] + b[at];
  },

  accumulate(d, scales, moves, drifts, out) {
    for (let at = 0; at < moves.length; at++) out[at + d] = out[at] + (scales[at] * moves[at] + drifts[at]);
  },

  edges(d, sign, rows, levels, logs, lifts, out) {
    for (let k = 0; k < rows.length; k++) {
      let most = -Infinity;
      for (let i = 0, at = rows[k] * d; i < d; i++, at++) {
        const z = (sign * (levels[k * d + i] - logs[at])) / Math.abs(lifts[at]);
        if (z > most) most = z;
      }
      out[k] = sign * most;
    }
  },

  walk(walk, prices, lifts, centre, half) {
    const { n, d, steps, maps, assets, starts, drifts, lengths, isSeen, states, deviations } = walk;
    for (let t = 0; t < n; t++) states[2 * t] = states[2 * t + 1] = starts[t];
    for (let k = 0, row = n; k < steps; row += n * isSeen[k++]) {
      for (let t = 0; t < n; t++) {
        const enter = maps[2 * (k * n + t)], leave = maps[2 * (k * n + t) + 1], at = k * d + assets[t]; // prettier-ignore
        const move = prices[at] + lifts[at] * centre + drifts[t] * lengths[k], spread = lifts[at] * half; // prettier-ignore
        const y = enter.at(states[2 * t]);
        const yBelow = half > 0 ? enter.at(states[2 * t + 1]) : y;
        const above = (states[2 * t] = leave.at(y + (move + spread)));
        const below = (states[2 * t + 1] = half > 0 ? leave.at(yBelow + (move - spread)) : above);
        if (!isSeen[k]) continue;
        walk.logs[row + t] = 0.5 * (above + below) - starts[t];
        walk.lifts[row + t] = 0.5 * (above - below);
        if (deviations) deviations[k * n + t] = leave.slopeAt(0.5 * (y + yBelow + move)) * Math.sqrt(lengths[k]);
      }
    }
  },

  gather(n, columns, values, offsets, out) {
    for (let at = 0, row = 0; at < out.length; row += n) {
      for (let i = 0; i < columns.length; i++, at++) out[at] = values[row + columns[i]] + offsets[at];
    }
  },
};
