// An underlying along one path, as a rising function of the factor z at each of its rows. A row is a node of the mesh,
// or the moment before one, where a continuous barrier must tell a jump or a dividend from the motion that led to it.
import { escrow, logDrift, type Market, riskySpot } from "../../market/market.js";
import { exp } from "../../math/exp.js";
import { cdf } from "../../math/normal.js";
import type { Underlying } from "../../products/product.js";
import { type Floats, floatsOf, wordsOf } from "../simd/floats.js";
import { nodeAt } from "./mesh.js";
import type { Path } from "./path.js";
import { crossing, REACH, type Rising } from "./rising.js";

/** Stands for a price of 0, and keeps logarithms finite. */
const NOTHING = 1e-300;

/** The chance that z is between two values. It keeps its digits in both tails. */
export function chance(low: number, high: number): number {
  if (low >= high) return 0;
  return low > 0 ? cdf(-low) - cdf(-high) : (high === Infinity ? 1 : cdf(high)) - (low === -Infinity ? 0 : cdf(low));
}

/** ∫ exp(log + lift × z) φ(z) dz between two values. */
function exponentialMass(log: number, lift: number, low: number, high: number): number {
  return exp(log + 0.5 * lift * lift) * chance(low - lift, high - lift);
}

/** A level, and its logarithm, at a row. */
export interface Look {
  readonly row: number;
  readonly level: number;
  readonly log: number;
}

export class UnderlyingPath implements Rising {
  readonly kind: Underlying["kind"];
  readonly assets: number;
  /** Rows for each step. Node k is row k × stride. */
  readonly stride: 1 | 2;
  /** Holding i is exp(logs + lifts × z) + escrows, at row × assets + i. A best or a worst has its weights in them. */
  readonly logs: Floats;
  readonly lifts: Floats;
  /** The row that `at` reads. */
  row = 0;
  slope = 0;
  /** At the last z, the derivative by each log price. */
  readonly exposures: Float64Array;

  /** Those that are not in `logs`. */
  private readonly weights: Float64Array;
  private readonly scale: number;
  private readonly forwards: Floats;
  private readonly escrows?: Float64Array;
  /** `spot` dividends, by row and asset. */
  private readonly falls?: Float64Array;

  constructor(
    { kind, weights, scale = 1 }: Underlying,
    market: Market,
    readonly path: Path,
    readonly hasFactor: boolean,
    isWatchedAlways: boolean,
  ) {
    const { times } = path;
    const { loops } = path.motions;
    const d = (this.assets = weights.length);
    this.kind = kind === "basket" && d === 1 && weights[0] > 0 ? "worst" : kind;
    this.stride = isWatchedAlways && (path.jumps || market.cashDividends) ? 2 : 1;
    this.weights = Float64Array.from(weights, (weight) => (this.isRainbow ? 1 : weight));
    this.scale = scale;
    this.exposures = new Float64Array(d);
    this.logs = loops.floats(((times.length - 1) * this.stride + 1) * d);
    this.lifts = this.stride === 1 ? path.lifts : loops.floats(this.logs.length);
    const sizes = weights.map((weight) => (this.isRainbow ? weight : 1));
    const tabled = (entry: (asset: number, time: number, isCum: boolean) => number) =>
      this.logs.map((_, at) => {
        const row = Math.floor(at / d);
        return entry(at % d, times[Math.ceil(row / this.stride)], row % this.stride === 1);
      });
    const dividends = market.cashDividends;
    const forwards = tabled((i, time, isCum) => {
      const spot = dividends?.model === "spot" ? market.spots[i] : riskySpot(market, i, time, isCum);
      return Math.log(Math.max(NOTHING, sizes[i] * spot)) + logDrift(market, i, time);
    });
    this.forwards = floatsOf(loops, forwards);
    if (dividends?.model === "escrowed")
      this.escrows = tabled((i, time, isCum) => sizes[i] * escrow(market, i, time, isCum));
    if (dividends?.model !== "spot") return;
    const falls = (this.falls = this.logs.slice());
    dividends.schedules.forEach((schedule, i) => {
      for (const { time, amount } of schedule) falls[nodeAt(times, time) * this.stride * d + i] += sizes[i] * amount;
    });
  }

  get isRainbow(): boolean {
    return this.kind === "best" || this.kind === "worst";
  }

  /** Follows the path's latest steps. */
  follow(): void {
    const { logs, lifts, forwards, path, assets: d } = this;
    if (this.stride === 1) path.motions.loops.add(forwards, path.logs, logs);
    else {
      for (let node = 0; node < path.logs.length; node += d) {
        for (let from = node, at = 2 * node; from < node + d; from++, at++) {
          logs[at] = forwards[at] + path.logs[from];
          lifts[at] = path.lifts[from];
          if (node === 0) continue;
          logs[at - d] = forwards[at - d] + path.logs[from] - (path.jumps ? path.jumps[from] : 0);
          lifts[at - d] = path.lifts[from];
        }
      }
    }
    if (this.falls) this.fall(this.falls);
  }

  private fall(falls: Float64Array): void {
    const { logs, assets } = this;
    for (let i = 0; i < assets; i++) {
      for (let at = i, lost = 0; at < logs.length; at += assets) {
        if (falls[at] > 0) lost = logs[at] - Math.log(Math.max(NOTHING, exp(logs[at] - lost) - falls[at]));
        logs[at] -= lost;
      }
    }
  }

  at(z: number): number {
    if (this.kind === "basket" || (this.isRainbow && this.assets === 1)) return this.sumAt(z);
    const { logs, lifts, escrows, weights, exposures, kind, assets } = this;
    const first = this.row * assets;
    let value = 0, slope = 0, chosen = 0; // prettier-ignore
    for (let i = 0; i < assets; i++) {
      const log = logs[first + i] + lifts[first + i] * z;
      const held = escrows ? escrows[first + i] : 0;
      if (kind === "geometric") {
        const ratio = held && held * exp(-log);
        exposures[i] = weights[i] / (1 + ratio);
        value += weights[i] * (ratio ? log + Math.log1p(ratio) : log);
      } else {
        exposures[i] = exp(log);
        if (i > 0 && (kind === "worst") === exposures[i] + held >= value) continue;
        value = exposures[i] + held;
        chosen = i;
      }
    }
    if (kind === "geometric") value = this.scale * exp(value);
    for (let i = 0; i < assets; i++) {
      exposures[i] *= kind === "geometric" ? value : Number(i === chosen);
      slope += exposures[i] * lifts[first + i];
    }
    this.slope = slope;
    return value;
  }

  private sumAt(z: number): number {
    const { logs, lifts, escrows, weights, exposures, assets } = this;
    let value = 0, slope = 0; // prettier-ignore
    for (let i = 0, at = this.row * assets; i < assets; i++, at++) {
      const exposure = (exposures[i] = weights[i] * exp(logs[at] + lifts[at] * z));
      value += escrows ? exposure + weights[i] * escrows[at] : exposure;
      slope += exposure * lifts[at];
    }
    this.slope = slope;
    return value;
  }

  /** The value of `logs` at which a holding of a best or a worst is at a level, whose logarithm is given too. */
  logLevel(at: number, level: number, log: number): number {
    return this.escrows?.[at] ? Math.log(Math.max(NOTHING, level - this.escrows[at])) : log;
  }

  /** The z above which the underlying is above a level. Outside `low` to `high` it may be given as infinite. */
  threshold(row: number, level: number, log: number, start = 0, low = -REACH, high = REACH): number {
    if (!this.isRainbow) {
      this.row = row;
      if (this.hasFactor) return crossing(this, level, start, low, high);
      return this.at(0) < level ? Infinity : -Infinity;
    }
    if (level <= 0) return -Infinity;
    const { logs, lifts, assets } = this;
    const sign = this.kind === "worst" ? 1 : -1;
    let most = -Infinity;
    for (let at = row * assets; at < (row + 1) * assets; at++) {
      const z = (sign * (this.logLevel(at, level, log) - logs[at])) / Math.abs(lifts[at]);
      if (z > most) most = z;
    }
    return sign * most;
  }

  /** The first place, from `first` on, of a row at which the underlying is on one side of a level at z. Or else their number. */
  nextPast(rows: Int32Array, first: number, z: number, level: number, side: number): number {
    for (let n = first; n < rows.length; n++) {
      this.row = rows[n];
      if (this.at(z) < level === side < 0) return n;
    }
    return rows.length;
  }

  /** Makes the function that finds the thresholds of many levels, each at its row. It always returns the same array. */
  thresholds(looks: readonly Look[]): () => Float64Array {
    const { logs, lifts, assets: d } = this;
    const { loops } = this.path.motions;
    const found = loops.floats(looks.length);
    if (!this.isRainbow) {
      return () => {
        for (let k = 0; k < looks.length; k++) found[k] = this.threshold(looks[k].row, looks[k].level, looks[k].log);
        return found;
      };
    }
    const [rows, levels] = [
      wordsOf(
        loops,
        looks.map(({ row }) => row),
      ),
      loops.floats(looks.length * d),
    ];
    looks.forEach(({ row, level, log }, k) => {
      for (let i = 0; i < d; i++) levels[k * d + i] = level > 0 ? this.logLevel(row * d + i, level, log) : -Infinity;
    });
    const sign = this.kind === "worst" ? 1 : -1;
    return () => {
      loops.edges(d, sign, rows, levels, logs, lifts, found);
      return found;
    };
  }

  /** ∫ underlying × φ(z) dz between two values. With a factor, only a basket or a lone asset may hold dividends in escrow at the row. */
  mass(row: number, low: number, high: number): number {
    if (low >= high) return 0;
    this.row = row;
    if (!this.hasFactor) return this.at(0) * chance(low, high);
    const { logs, lifts, escrows, weights, assets } = this;
    if (this.isRainbow) {
      const held = escrows && assets === 1 ? escrows[row] * chance(low, high) : 0;
      return held + this.envelopeMass(row * assets, Math.max(low, -REACH), Math.min(high, REACH));
    }
    let total = 0, lift = 0; // prettier-ignore
    for (let i = 0, at = row * assets; i < assets; i++, at++) {
      if (this.kind === "geometric") {
        total += weights[i] * logs[at];
        lift += weights[i] * lifts[at];
      } else {
        total += weights[i] * exponentialMass(logs[at], lifts[at], low, high);
        if (escrows) total += weights[i] * escrows[at] * chance(low, high);
      }
    }
    return this.kind === "geometric" ? this.scale * exponentialMass(total, lift, low, high) : total;
  }

  /** The log holdings are lines in z. It follows the lowest or the highest from one crossing to the next. */
  private envelopeMass(first: number, low: number, high: number): number {
    const { logs, lifts } = this;
    const end = first + this.assets;
    const sign = this.kind === "worst" ? 1 : -1;
    let line = first;
    for (let at = first + 1; at < end; at++) {
      if (sign * (logs[at] - logs[line] + (lifts[at] - lifts[line]) * low) < 0) line = at;
    }
    let total = 0;
    for (let from = low; from < high;) {
      let to = high, next = line; // prettier-ignore
      for (let at = first; at < end; at++) {
        if (sign * (lifts[at] - lifts[line]) >= 0) continue;
        const meeting = (logs[at] - logs[line]) / (lifts[line] - lifts[at]);
        if (meeting >= to) continue;
        to = Math.max(from, meeting);
        next = at;
      }
      total += exponentialMass(logs[line], lifts[line], from > -REACH ? from : -Infinity, to);
      from = to;
      line = next;
    }
    return total;
  }
}

/** A level moved by rounding's worth to one side, so that a price that is exactly on it counts as on the other. */
export function nudged(level: number, side: number): { level: number; log: number } {
  const moved = level + side * 1e-13 * Math.abs(level);
  return { level: moved, log: Math.log(Math.max(NOTHING, moved)) };
}
