// Explicit backward induction on one log-ratio lattice. A move of variance v and drift m goes up or down a spacing h with
// the chances Δt (v/h² ± m/h)/2. A node is updated only while the assets can have reached it, and then keeps its last
// value, as a boundary for the others.
import { dot } from "../../math/vectors.js";
import type { LogRatios, LogLeg, Move } from "./ratio-coordinates.js";
import { metric, type Nodes, nodesOf } from "./ratio-nodes.js";

export interface RatioModel {
  readonly logRatios: LogRatios;
  /** The last asset's leg and the strike's. */
  readonly legs: readonly LogLeg[];
  /** As for a rainbow. With concave kinks the direction is its opposite. */
  readonly side: number;
}

export interface RatioResolution {
  /** Of the ratios' logarithms. */
  readonly spacing: number;
  /** Of the common axis, in standard deviations at maturity; 0 if the ratios leave no risk for it. */
  readonly commonSpacing: number;
  /** Of the nodes on the common axis from today's spots: 0, or half a spacing. */
  readonly shift: number;
  /** From today to the horizon. */
  readonly steps: number;
  /** In standard deviations at the horizon. */
  readonly radius: number;
}

/** A leg's signed value is byNode × along × exp(drift·t). */
interface Factors {
  readonly byNode: Float64Array;
  readonly along: Float64Array;
  readonly drift: number;
}

/** The common axis has at least this many nodes on either side that are always updated. */
const LEAST_HALF = 3;

export class RatioMesh {
  private readonly nodes: Nodes;
  /** The chances of each move up and down. */
  private readonly chances: Float64Array;
  /** Nodes within this squared distance are updated even today. */
  private readonly seedDistance: number;
  /** Nodes on the common axis run from −maxIndex to maxIndex. */
  private readonly maxIndex: number;
  private readonly width: number;
  private readonly asset: Factors;
  private readonly strike: Factors;
  private values: Float64Array;

  /** @param seeds the nodes of the ratios whose values are wanted today */
  constructor(
    { logRatios, legs, side }: RatioModel,
    moves: readonly Move[],
    private readonly resolution: RatioResolution,
    private readonly horizon: number,
    seeds: readonly (readonly number[])[],
  ) {
    const { spacing, commonSpacing, shift, radius, steps } = resolution;
    const distanceOf = metric(logRatios, spacing, horizon);
    this.seedDistance = 1.01 * Math.max(...seeds.map(distanceOf));
    this.nodes = nodesOf(seeds, moves, distanceOf, Math.max(radius ** 2, this.seedDistance));
    const maxIndex = (this.maxIndex = commonSpacing > 0 ? this.halfWidth(radius) + 1 : 0);
    this.width = 2 * maxIndex + 1;
    const scale = horizon / (2 * spacing * steps);
    this.chances = Float64Array.from(
      moves.flatMap(({ variance, drift }) => [
        scale * (variance / spacing + drift),
        scale * (variance / spacing - drift),
      ]),
    );
    [this.asset, this.strike] = legs.map(({ constant, drift, slopes, common }, k) => ({
      byNode: Float64Array.from(this.nodes.points, (point) => {
        const lead = k === 0 ? side * point.reduce((most, x) => Math.max(most, side * x), 0) : 0;
        return -side * Math.exp(constant + spacing * (dot(slopes, point) + lead));
      }),
      along: new Float64Array(this.width).map((_, j) => Math.exp(common * commonSpacing * (j - maxIndex + shift))),
      drift,
    }));
    this.values = new Float64Array(this.nodes.points.length * this.width);
  }

  private halfWidth(deviations: number): number {
    return Math.max(LEAST_HALF, Math.ceil((deviations * Math.sqrt(this.horizon)) / this.resolution.commonSpacing));
  }

  /** The payoff at the horizon. Its kink is averaged over a cell of the common axis, wherever it falls in it. */
  startFromPayoff(): void {
    const { asset, strike, width, values, horizon } = this;
    const [rise, fall] = [asset, strike].map(({ along }) => Math.log(along[Math.min(1, width - 1)] / along[0]));
    for (let node = 0, at = 0; node < asset.byNode.length; node++) {
      const received = Math.exp(asset.drift * horizon) * asset.byNode[node];
      const given = Math.exp(strike.drift * horizon) * strike.byNode[node];
      for (let j = 0; j < width; j++) {
        const payoff = received * asset.along[j] - given * strike.along[j];
        const span = Math.abs(rise * received * asset.along[j] - fall * given * strike.along[j]) / 2;
        values[at++] = Math.abs(payoff) < span ? (payoff + span) ** 2 / (4 * span) : Math.max(0, payoff);
      }
    }
  }

  /** From a mesh of twice the spacings. Each new node is the middle of an edge of it that crosses no tie. */
  startFrom(coarse: RatioMesh): void {
    const { maxIndex, width, values } = this;
    const offset = this.resolution.shift / 2 - coarse.resolution.shift + coarse.maxIndex;
    const last = coarse.width - 1;
    const mean = new Float64Array(coarse.width);
    this.startFromPayoff();
    this.nodes.points.forEach((point, node) => {
      const below = coarse.nodes.placeOf(point.map((x) => x >> 1));
      const above = coarse.nodes.placeOf(point.map((x) => (x + 1) >> 1));
      if (below === undefined || above === undefined) return;
      for (let j = 0; j <= last; j++) {
        mean[j] = (coarse.values[below * coarse.width + j] + coarse.values[above * coarse.width + j]) / 2;
      }
      for (let j = 0; j < width; j++) {
        const place = maxIndex > 0 ? offset + (j - maxIndex) / 2 : 0;
        const k = Math.floor(place);
        if (k === place && k >= 0 && k <= last) values[node * width + j] = mean[k];
        else if (k >= 1 && k <= last - 2) {
          values[node * width + j] = (9 * (mean[k] + mean[k + 1]) - mean[k - 1] - mean[k + 2]) / 16;
        }
      }
    });
  }

  /** Steps back from the horizon to this share of it. The first step is as short as makes the others whole. */
  stepBackTo(share: number): void {
    const { steps } = this.resolution;
    const span = steps * (1 - share);
    let spare: Float64Array = this.values.slice();
    for (let left = Math.ceil(span) - 1; left >= 0; left--) {
      this.stepBack(share + left / steps, Math.min(1, span - left), this.values, spare);
      [this.values, spare] = [spare, this.values];
    }
  }

  /** At a node of the ratios, followed by one of the common axis. */
  valueAt(point: readonly number[]): number {
    const row = (this.nodes.placeOf(point.slice(0, -1)) ?? NaN) * this.width;
    return this.values[row + (this.maxIndex > 0 ? this.maxIndex + point[point.length - 1] : 0)];
  }

  /**
   * @param share the time to step to, as a share of the horizon
   * @param length as a share of a whole step
   */
  private stepBack(share: number, length: number, later: Float64Array, earlier: Float64Array): void {
    const { maxIndex, width, asset, strike, horizon } = this;
    const { distances, neighbours } = this.nodes;
    const { commonSpacing, radius, steps } = this.resolution;
    const chances = this.chances.map((chance) => length * chance);
    const stay = chances.reduce((rest, chance) => rest - chance, 1);
    const sideways = maxIndex > 0 ? (length * horizon) / (2 * steps * commonSpacing ** 2) : 0;
    const limit = this.seedDistance + radius ** 2 * share;
    const assetGrowth = Math.exp(asset.drift * share * horizon);
    const strikeGrowth = Math.exp(strike.drift * share * horizon);
    const assetAlong = asset.along;
    const strikeAlong = strike.along;
    const directions = chances.length;
    // A spare entry on either side lets a lone node take the same path.
    const mixed = new Float64Array(width + 2);
    for (let node = 0; node < distances.length && distances[node] < limit + 1; node++) {
      const room = Math.sqrt(Math.max(0, Math.min(limit, radius ** 2) - distances[node]));
      const half = maxIndex > 0 ? Math.min(maxIndex - 1, this.halfWidth(room)) : 0;
      const low = Math.max(0, maxIndex - half - 1);
      const high = Math.min(width - 1, maxIndex + half + 1);
      const row = node * width;
      const link = node * directions;
      // Directions are taken four at a time, after the odd pair if there is one.
      let m = directions % 4;
      const firstUp = m && chances[0];
      const firstDown = m && chances[1];
      const above = neighbours[link] * width;
      const below = neighbours[link + 1] * width;
      for (let j = low; j <= high; j++) {
        mixed[j + 1] = stay * later[row + j] + firstUp * later[above + j] + firstDown * later[below + j];
      }
      for (; m < directions; m += 4) {
        const p = chances[m];
        const q = chances[m + 1];
        const r = chances[m + 2];
        const s = chances[m + 3];
        const a = neighbours[link + m] * width;
        const b = neighbours[link + m + 1] * width;
        const c = neighbours[link + m + 2] * width;
        const d = neighbours[link + m + 3] * width;
        for (let j = low; j <= high; j++) {
          mixed[j + 1] += p * later[a + j] + q * later[b + j] + r * later[c + j] + s * later[d + j];
        }
      }
      const received = assetGrowth * asset.byNode[node];
      const given = strikeGrowth * strike.byNode[node];
      for (let j = maxIndex - half; j <= maxIndex + half; j++) {
        const held = mixed[j + 1] + sideways * (mixed[j] - 2 * mixed[j + 1] + mixed[j + 2]);
        const payoff = received * assetAlong[j] - given * strikeAlong[j];
        earlier[row + j] = payoff > held ? payoff : held;
      }
    }
  }
}
