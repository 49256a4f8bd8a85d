// The loops that every path runs through. They exist twice, here and in ../simd/assembly/paths.ts, with the same operations
// in the same order. Unless it says otherwise, an array has a row for each step or node, and d columns. A block is such
// an array for several paths at once, with each entry's values side by side in `LANES` lanes.
import type { RisingCubic } from "../../math/rising-cubic.js";
import { hashed, uniformOf } from "../../math/sobol.js";
import { type Allocator, type Floats, plainFloats, type Words } from "../simd/floats.js";
import { type HestonWalk, hestonWalk } from "./heston-walk.js";

export const LANES = 8;

/** What fills a block of random numbers. */
export interface Source {
  /** The places of the numbers, the most important first. */
  readonly order: Words;
  /** Numbers before this place are normals, and the others uniforms. */
  readonly normalCount: number;
  /** A block of Sobol points in Gray-code order, and their scrambled direction numbers. */
  readonly words: Words;
  readonly directions: Words;
  /** For `padding`: each lane's counter, and then each lane's key. */
  readonly seeds: Words;
  /** From `wordQuantiles`. */
  readonly quantiles: Floats;
}

/** Assets on surfaces, n in all, each of which is stepped for a block of paths and at some values of the factor. */
export interface Walk {
  readonly n: number;
  readonly d: number;
  readonly steps: number;
  /** For each track and step, the maps to its first y, from the start or the last y, and from its last y to x. WebAssembly reads copies of them, at `addresses`. */
  readonly maps: readonly RisingCubic[];
  readonly addresses: Words;
  readonly assets: Words;
  readonly starts: Floats;
  /** The drift of each track's Brownian motion. */
  readonly drifts: Floats;
  readonly lengths: Floats;
  /** For each step, 1 if its end has a row in the results. */
  readonly isSeen: Words;
  /** For each value of the factor and each lane, how far that is above the drawn one. */
  readonly shifts: Floats;
  /** Room for as many numbers. */
  readonly states: Floats;
  /** Whether the results are the y from which a step leaves, in place of the log price's move since the start. */
  readonly isBrownian: boolean;
  /** The results, with as many lanes, in n columns. Only a walk that sees every node may have deviations. */
  readonly logs: Floats;
  readonly deviations?: Floats;
}

export interface Loops extends Allocator {
  /** Fills a block, by hashing where the points have no more words. The directions at `turn` lead from its last point on. */
  draw(source: Source, turn: number, numbers: Floats): void;
  /** See `BrownianBridge`. The block of normals is read from `first` on. */
  bridge(d: number, nodes: Words, weights: Floats, normals: Floats, first: number, path: Floats, out: Floats): void;
  /** The dot product with each lane. */
  dotLanes(direction: Floats, block: Floats, out: Floats): void;
  hestonWalk(walk: HestonWalk): void;
  /** Each row of the block `out` becomes `kept` × itself, plus its scale × the matrix times its normals. */
  correlate(d: number, kept: number, matrix: Floats, normals: Floats, scales: Floats, out: Floats): void;
  /** Each row of `out` is the sum of the rows of `values` from the end before up to its own. Rows are `width` long. */
  mergeRows(width: number, ends: Words, values: Floats, out: Floats): void;
  /** `out` is a lane of the block, plus `times` × `added`. */
  pickLane(block: Floats, lane: number, times: number, added: Floats, out: Floats): void;
  add(a: Floats, b: Floats, out: Floats): void;
  /** Each row of `out` is the one before, plus scales × moves + drifts. */
  accumulate(d: number, scales: Floats, moves: Floats, drifts: Floats, out: Floats): void;
  /** For each of some rows, the greatest (sign 1) or least (−1) of (its levels − logs)/|lifts|. */
  edges(d: number, sign: number, rows: Words, levels: Floats, logs: Floats, lifts: Floats, out: Floats): void;
  /** With W moving by the block `moves` + lifts × shift. */
  walk(walk: Walk, moves: Floats, lifts: Floats): void;
  /**
   * A block of the places, in nodes from the first, at which some of a walk's results meet their levels. Cubics join
   * the nodes, and lines go on from the ends. Or it is a block of the counts of the nodes that do not pass the levels.
   */
  crossings(walk: Walk, isCounted: boolean, entries: Words, levels: Floats, out: Floats): void;
  /** Each entry of the block `out` is the greatest (sign 1) or least (−1) of the entries at its d slots. */
  extremesOf(d: number, sign: number, slots: Words, block: Floats, out: Floats): void;
  /** For some columns of a walk's results, `out` is `offsets` + (the lane `first` + `sign` × the lane `second`)/2. */
  gather(
    walk: Walk,
    values: Floats,
    columns: Words,
    first: number,
    second: number,
    sign: number,
    offsets: Floats,
    out: Floats,
  ): void;
}

export const GOLDEN = 0x9e3779b9 | 0;

/** The word that stands in for a Sobol coordinate. */
export const padding = (counter: number, key: number): number => hashed(hashed(counter) ^ key);

/** The second difference at the node nearest to one that has it, for values that are `LANES` apart. */
function bendAt(values: Floats, at: number, node: number, nodes: number): number {
  const inner = at + LANES * (node === 0 ? 1 : node === nodes - 1 ? -1 : 0);
  return values[inner - LANES] + values[inner + LANES] - (values[inner] + values[inner]);
}

/** How far a cubic with these second differences at its ends is below its chord. */
const sag = (t: number, first: number, second: number) =>
  t * (1 - t) * ((first + first + second + t * (second - first)) * (1 / 6));

const within = (t: number) => Math.min(1, Math.max(0, t));

export const PLAIN_LOOPS: Loops = {
  floats: plainFloats,
  hestonWalk,

  draw({ order, normalCount, words, directions, seeds, quantiles }, turn, numbers) {
    const dimensions = words.length / LANES;
    for (let j = 0; j < order.length; j++) {
      for (let lane = 0; lane < LANES; lane++) {
        const word = j < dimensions ? words[j * LANES + lane] : padding((seeds[lane] += GOLDEN), seeds[LANES + lane]);
        if (j < dimensions) words[j * LANES + lane] ^= directions[2 * dimensions + j] ^ directions[turn + j];
        const odd = ((word ^ (word >> 31)) << 1) | 1;
        const octave = Math.clz32(odd);
        const at = 128 * octave + 4 * (((odd << octave) >>> 26) & 31), u = (odd << octave) & 0x3ffffff; // prettier-ignore
        const lower = quantiles[at] + u * u * quantiles[at + 2] + u * (quantiles[at + 1] + u * u * quantiles[at + 3]);
        numbers[order[j] * LANES + lane] = order[j] < normalCount ? lower * ((word >> 31) | 1) : uniformOf(word);
      }
    }
  },

  bridge(d, nodes, weights, normals, first, path, out) {
    const steps = nodes.length / 3, width = d * LANES; // prettier-ignore
    for (let j = 0; j < steps; j++) {
      const node = nodes[3 * j] * width, left = nodes[3 * j + 1] * width, right = nodes[3 * j + 2] * width; // prettier-ignore
      const share = weights[3 * j], deviation = weights[3 * j + 1]; // prettier-ignore
      for (let c = 0; c < width; c++) {
        const from = path[left + c];
        path[node + c] = from + share * (path[right + c] - from) + deviation * normals[first + j * width + c];
      }
    }
    for (let k = 0, at = 0; k < steps; k++) {
      for (let c = 0; c < width; c++, at++) out[at] = (path[at + width] - path[at]) * weights[3 * k + 2];
    }
  },

  dotLanes(direction, block, out) {
    out.fill(0);
    for (let at = 0; at < direction.length; at++) {
      for (let lane = 0; lane < LANES; lane++) out[lane] += direction[at] * block[at * LANES + lane];
    }
  },

  correlate(d, kept, matrix, normals, scales, out) {
    for (let k = 0, at = 0; k < scales.length; k++) {
      for (let i = 0; i < d; i++) {
        for (let lane = 0; lane < LANES; lane++, at++) {
          let total = 0;
          for (let c = 0; c < d; c++) total += matrix[i * d + c] * normals[(k * d + c) * LANES + lane];
          out[at] = kept * out[at] + scales[k] * total;
        }
      }
    }
  },

  mergeRows(width, ends, values, out) {
    for (let k = 0, first = 0; k < ends.length; first = ends[k++]) {
      for (let c = 0; c < width; c++) {
        let total = 0;
        for (let row = first; row < ends[k]; row++) total += values[row * width + c];
        out[k * width + c] = total;
      }
    }
  },

  pickLane(block, lane, times, added, out) {
    for (let at = 0; at < out.length; at++) out[at] = block[at * LANES + lane] + times * added[at];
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

  walk(walk, moves, lifts) {
    const { n, d, steps, maps, assets, starts, drifts, lengths, isSeen, shifts, states, logs, deviations } = walk;
    const width = shifts.length;
    for (let t = 0; t < n; t++) {
      states.fill(starts[t]);
      for (let k = 0, row = n; k < steps; row += n * isSeen[k++]) {
        const enter = maps[2 * (t * steps + k)], leave = maps[2 * (t * steps + k) + 1], at = k * d + assets[t]; // prettier-ignore
        for (let m = 0; m < width; m++) {
          const move = moves[at * LANES + (m % LANES)] + lifts[at] * shifts[m] + drifts[t] * lengths[k];
          const y = enter.at(states[m]);
          if (deviations) deviations[(k * n + t) * width + m] = leave.slopeAt(y + 0.5 * move) * Math.sqrt(lengths[k]);
          states[m] = y + move;
          if (isSeen[k]) logs[(row + t) * width + m] = walk.isBrownian ? states[m] : leave.at(states[m]) - starts[t];
        }
      }
    }
  },

  crossings({ logs, shifts: { length: width } }, isCounted, entries, levels, out) {
    const nodes = width / LANES;
    for (let k = 0; k < entries.length; k++) {
      for (let lane = 0; lane < LANES; lane++) {
        let cell = 0, at = entries[k] * width + lane; // prettier-ignore
        if (isCounted) {
          for (let node = 0; node < nodes; node++) cell += Number(levels[k] >= logs[at + node * LANES]);
          out[k * LANES + lane] = cell;
          continue;
        }
        for (; cell + 2 < nodes && levels[k] >= logs[at + LANES]; cell++) at += LANES;
        const rise = logs[at + LANES] - logs[at], perRise = 1 / rise, straight = (levels[k] - logs[at]) * perRise; // prettier-ignore
        const first = bendAt(logs, at, cell, nodes) * perRise, second = bendAt(logs, at + LANES, cell + 1, nodes) * perRise; // prettier-ignore
        const start = within(straight);
        let t = start;
        for (let n = 0; n < 2; n++) t = within(start + sag(t, first, second));
        t += (straight - start) / Math.max(0.5, 1 + 0.5 * (straight < 0 ? -first : second));
        out[k * LANES + lane] = cell + t;
      }
    }
  },

  extremesOf(d, sign, slots, block, out) {
    for (let at = 0; at < out.length; at++) {
      let most = -Infinity;
      for (let i = 0, first = Math.floor(at / LANES) * d; i < d; i++) {
        const value = sign * block[slots[first + i] * LANES + (at % LANES)];
        if (value > most) most = value;
      }
      out[at] = sign * most;
    }
  },

  gather({ n, shifts: { length: width } }, values, columns, first, second, sign, offsets, out) {
    for (let at = 0, row = 0; at < out.length; row += n) {
      for (let i = 0; i < columns.length; i++, at++) {
        const lanes = (row + columns[i]) * width;
        out[at] = offsets[at] + 0.5 * (values[lanes + first] + sign * values[lanes + second]);
      }
    }
  },
};
