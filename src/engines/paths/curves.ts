// The whole factor, for a best or a worst of assets on surfaces. A log price is not linear in z, and has the ripples of its
// surface. But the Brownian coordinate y from which its last step leaves is smoother. So each asset is stepped at a few
// nodes of z, cubics join its values of y, and a level is met where y meets the level's own y.
//
// That has a bias, too small for a Greek but not for a price. So a price takes it for a proxy, and corrects it on paths
// that are stepped at many nodes. Each of those stands for its stratum of z, which has no bias.
import type { Market } from "../../market/market.js";
import { exp } from "../../math/exp.js";
import { cdf, quantile } from "../../math/normal.js";
import { attached } from "../../math/remembered.js";
import type { RisingCubic } from "../../math/rising-cubic.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf, isRainbow, type Underlying, watched } from "../../products/product.js";
import { type Floats, floatsOf, type Words, wordsOf } from "../simd/floats.js";
import type { Draws } from "./draws.js";
import type { Frame } from "./frame.js";
import { onTracks, spacingOf, type Tracks } from "./local-volatility.js";
import { LANES } from "./loops.js";
import { isWatchedAlways, nodeAt } from "./mesh.js";
import type { Motions } from "./motions.js";
import type { Path } from "./path.js";
import { chance, type Look, UnderlyingPath } from "./underlying.js";

/** Stands for the y of a level that is met, or missed, whatever z is. */
const BEYOND = 1e9;
const LEAST_CHANCE = 1e-12;

export function hasCurves({ product, market }: ResolvedTrade, { factor }: Frame): boolean {
  const isLines = ({ kind, weights }: Underlying) =>
    isRainbow(kind) || (kind === "basket" && weights.length === 1 && weights[0] > 0);
  const isOnDates = product.maturity > 0 && !isWatchedAlways(product) && eventsOf(product, "fixing").length === 0;
  return !!market.surfaces && !!factor && isOnDates && [product.underlying, watched(product)].every(isLines);
}

/** Where the tracks meet all the levels that a trade and its bumps ask about. A bump of one asset adds only its own. */
class Crossings {
  private readonly slots = new Map<string, number>();
  private readonly asked: { row: number; track: number; level: number }[] = [];
  private made?: { places: Words; levels: Floats; found: Floats };
  private block = 0;

  constructor(private readonly tracks: Tracks) {}

  /** The map from y to the log price over the quotes' forward, at a row after today's. */
  leaveAt(row: number, track: number) {
    const { seen, motions, tracks } = this.tracks;
    return tracks[track].steps[nodeAt(motions.times, seen[row]) - 1].leave;
  }

  /** @param log of the price over the quotes' forward */
  slotOf(row: number, track: number, log: number): number {
    const key = `${row} ${track} ${log}`;
    if (!this.slots.has(key)) {
      const isDecided = row === 0 || log === -Infinity;
      const side = log < this.tracks.tracks[track].start ? -1 : 1;
      const level = isDecided ? side * BEYOND : this.leaveAt(row, track).inverse(log);
      // Any row's curve will do for a level that is beyond it.
      this.slots.set(key, this.asked.push({ row: Math.max(1, row), track, level }) - 1);
    }
    return this.slots.get(key) as number;
  }

  /** No level can be added after this. */
  prepare() {
    if (this.made) return this.made;
    const [{ asked }, { loops }, { n }] = [this, this.tracks.motions, this.tracks.walk()];
    const places = asked.map(({ row, track }) => row * n + track);
    const levels = asked.map(({ level }) => level);
    const found = loops.floats(asked.length * LANES);
    return (this.made = { places: wordsOf(loops, places), levels: floatsOf(loops, levels), found });
  }

  /** For the latest block of motions. */
  found(): Floats {
    const { places, levels, found } = this.prepare();
    const { loops, cursor } = this.tracks.motions;
    if (this.block !== cursor.block)
      loops.crossings(this.tracks.step(), this.tracks.frame.placing === "strata", places, levels, found);
    this.block = cursor.block;
    return found;
  }
}

const crossingsOf = attached((tracks: Tracks) => new Crossings(tracks));

/** Its `logs` hold only what the forwards need beyond the tracks. */
export interface CurvedPath extends Path {
  readonly tracks: Tracks;
  readonly columns: Words;
}

export function curvedPath(trade: ResolvedTrade, motions: Motions, frame: Frame, draws: Draws): CurvedPath {
  const { path, tracks, columns, offsets } = onTracks(trade, motions, frame, draws);
  path.logs.set(offsets.map((offset, at) => offset - tracks.tracks[columns[at % columns.length]].start));
  const prepare = () => void crossingsOf(tracks).prepare();
  return { ...path, tracks, columns, prepare, step: () => 1 };
}

/** Its `logs` are what a holding's logarithm has beyond its track's. */
export class CurvedUnderlying extends UnderlyingPath {
  private readonly crossings: Crossings;
  private readonly sign: number;
  private readonly nodes: number;
  private readonly spacing: number;
  /** Where there are strata: the z at which each begins. */
  private readonly strata?: Float64Array;
  /** For each asset at `row`: the map from its y, and the place of its first node among the walk's results. */
  private leaves: RisingCubic[] = [];
  private places = new Int32Array();

  constructor(
    underlying: Underlying,
    market: Market,
    override readonly path: CurvedPath,
  ) {
    super(underlying, market, path, true, false);
    super.follow();
    const { nodes = 0, placing } = path.tracks.frame;
    this.crossings = crossingsOf(path.tracks);
    this.sign = this.kind === "worst" ? 1 : -1;
    this.nodes = nodes;
    this.spacing = spacingOf(nodes);
    if (placing === "strata")
      this.strata = Float64Array.from({ length: nodes + 1 }, (_, node) => quantile(node / nodes));
  }

  override follow(): void {}

  override thresholds(looks: readonly Look[]): () => Float64Array {
    const { crossings, sign, spacing, strata, logs, assets: d } = this;
    const { tracks, columns, motions } = this.path;
    const { loops, cursor } = motions;
    const slotsOf = ({ row, level, log }: Look) =>
      Array.from(columns, (track, i) => crossings.slotOf(row, track, level > 0 ? log - logs[row * d + i] : -Infinity));
    const slots = wordsOf(loops, looks.flatMap(slotsOf));
    const [latest, found] = [loops.floats(looks.length * LANES), loops.floats(looks.length)];
    let block = 0;
    return () => {
      if (block !== cursor.block) loops.extremesOf(d, sign, slots, crossings.found(), latest);
      block = cursor.block;
      const middle = tracks.middles[cursor.lane];
      for (let k = 0, at = cursor.lane; k < found.length; k++, at += LANES) {
        found[k] = strata ? strata[latest[at]] : spacing * (latest[at] - middle);
      }
      return found;
    };
  }

  /** At a place, in nodes from the first: by Lagrange's cubic on the nearest four, which goes on straight past the ends. */
  private valueAt(ys: Floats, lane: number, place: number): number {
    const { sign, nodes, row, leaves, places, logs, assets: d } = this;
    const first = place < 1 ? 0 : place >= nodes - 2 ? nodes - 4 : (place | 0) - 1;
    const t = place - first;
    // The weights of the second differences at the two middle nodes.
    const early = t < 0 ? -t / 2 : t > 3 ? t - 1 : (t * (t - 1) * (5 - t)) / 6;
    const late = t < 0 ? 0 : t > 3 ? 1.5 * t - 3.5 : (t * (t - 1) * (t - 2)) / 6;
    let most = -Infinity;
    for (let i = 0; i < d; i++) {
      const at = places[i] + first * LANES + lane;
      const a = ys[at], b = ys[at + LANES], c = ys[at + 2 * LANES], e = ys[at + 3 * LANES]; // prettier-ignore
      const y = a + t * (b - a) + early * (a + c - 2 * b) + late * (b + e - 2 * c);
      const log = -sign * (logs[row * d + i] + leaves[i].at(y));
      if (log > most) most = log;
    }
    return exp(-sign * most);
  }

  /** An estimate without bias. Along a curve it takes quantiles between the two values, by the drawn z's own. */
  override mass(row: number, low: number, high: number): number {
    const between = chance(low, high);
    if (between < LEAST_CHANCE) return 0;
    const { strata, nodes, spacing } = this;
    const { tracks, columns, motions } = this.path;
    const { n, logs: ys } = tracks.step(), { lane } = motions.cursor; // prettier-ignore
    if (this.row !== row) {
      this.row = row;
      this.leaves = Array.from(columns, (track) => this.crossings.leaveAt(row, track));
      this.places = columns.map((track) => (row * n + track) * nodes * LANES);
    }
    let total = 0;
    if (strata) {
      for (let node = 0; node < nodes; node++)
        if (strata[node + 1] > low && strata[node] < high) total += this.valueAt(ys, lane, node);
      return total / nodes;
    }
    const { samples = 1 } = tracks.frame;
    // Counting from the nearer tail keeps the digits.
    const side = low > -high ? -1 : 1;
    const before = cdf(side > 0 ? low : -high), drawn = cdf(side * motions.blocks.drawn[lane]); // prettier-ignore
    for (let n = 0; n < samples; n++) {
      total += this.valueAt(
        ys,
        lane,
        (side * quantile(before + (between * (n + drawn)) / samples)) / spacing + tracks.middles[lane],
      );
    }
    return (between * total) / samples;
  }
}
