// Paths under local volatility. Their logarithms are not linear in the factor, so a price leaves none open, unless
// ./curves.ts can follow them.
//
// Other Greeks need the payoff's jumps smoothed, and leave a window open about the drawn value: the factor is √(1 − δ) × the
// drawn normal + √δ z. Each asset is stepped at z = ±1, and the chord between the two stands for it. On a smooth surface
// that is off by the order of δ². On a rough one it is off by more, so ./window.ts measures how wide a window can be.
import { logDrift, logGrowth, type Market } from "../../market/market.js";
import type { Fit } from "../../market/surface/fit.js";
import { type Slice, volAt } from "../../market/surface/slice.js";
import { localVolatility, type Surface } from "../../market/surface/surface.js";
import { cdf, quantile } from "../../math/normal.js";
import { attached } from "../../math/remembered.js";
import type { RisingCubic } from "../../math/rising-cubic.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { floatsOf, wordsOf } from "../simd/floats.js";
import { type BassStep, bassStep } from "./bass.js";
import type { Draws } from "./draws.js";
import type { Frame } from "./frame.js";
import { LANES, type Walk } from "./loops.js";
import { datesOf, isWatchedAlways, nodeAt } from "./mesh.js";
import type { Motions } from "./motions.js";
import { emptyPath, type Path } from "./path.js";

/** A step shorter than both is a sliver between two dates. */
const SLIVER = { years: 5e-4, ofMeanStep: 1 / 16 };

const fitKey = attached(({ slices }: Fit) => JSON.stringify(slices));

/** All in which an asset's steps can differ between bumps with the same motions. */
export function trackKey({ surfaces }: Market, asset: number): string {
  return asset + fitKey((surfaces as readonly Surface[])[asset].fit);
}

/** An asset's steps on a mesh, and its log price over the quotes' forward today. */
export function trackOf(market: Market, asset: number, times: readonly number[]) {
  const shortest = Math.min(SLIVER.years, (SLIVER.ofMeanStep * times[times.length - 1]) / (times.length - 1));
  let last: { slice: Slice; length: number; step: BassStep } | undefined;
  const steps = times.slice(1).map((time, k) => {
    const length = time - times[k];
    const { slice } = localVolatility(market, asset, time - length / 2);
    if (last?.slice !== slice || Math.abs(last.length - length) > 1e-13) {
      last = { slice, length, step: bassStep(slice, length, shortest) };
    }
    return last.step;
  });
  const start = Math.log(market.spots[asset] / localVolatility(market, asset, 0).forward);
  // A quanto's drift is in proportion to the local volatility, so it is a drift of the Brownian motion itself.
  return { asset, start, drift: -(market.quanto?.[asset] ?? 0), steps };
}

/** Each map is copied to the loops' memory once for a problem. */
const addressesOf = attached(({ loops }: Draws) =>
  attached((map: RisingCubic) => floatsOf(loops, map.numbers).address),
);

const composed = attached((leave: RisingCubic) => attached((enter: RisingCubic) => leave.followedBy(enter)));

/** The maps of a `Walk`. */
const mapsOf = (steps: readonly BassStep[]) =>
  steps.flatMap(({ enter, leave }, k) => [k > 0 ? composed(steps[k - 1].leave)(enter) : enter, leave]);

/** Of a curve's nodes. */
export const spacingOf = (nodes: number): number => 2.5 / Math.sqrt(nodes - 1);

/** A shift runs through its range this many times as the drawn z does through its own, so that the two are all but independent. */
const SHIFTS = 64;

/** For a drawn z, the place of z = 0 among the nodes of a curve. */
const middleOf = ({ nodes = 1, placing }: Frame, drawn: number) =>
  nodes / 2 - (placing === "shifted" ? (SHIFTS * cdf(drawn)) % 1 : 0.5);

/** A value of the factor at which a path is stepped. */
function factorAt({ nodes, placing, open = 0 }: Frame, node: number, drawn: number, middle: number): number {
  if (!nodes) return Math.sqrt(1 - open) * drawn + Math.sqrt(open) * (2 * node - 1);
  return placing === "strata" ? quantile((node + cdf(drawn)) / nodes) : spacingOf(nodes) * (node - middle);
}

/** The distinct tracks of a trade and its bumps on one set of motions. So a bump of one asset steps no other again. */
export class Tracks {
  private readonly places = new Map<string, number>();
  readonly tracks: ReturnType<typeof trackOf>[] = [];
  /** For each lane of the latest block: see `middleOf`. */
  readonly middles = new Float64Array(LANES);
  private made?: Walk;
  private stepped = 0;

  /** @param seen the times of the nodes that the contract looks at */
  constructor(
    readonly motions: Motions,
    private readonly draws: Draws,
    readonly seen: readonly number[],
    private readonly hasDeviations: boolean,
    readonly frame: Frame,
  ) {}

  placeOf(market: Market, asset: number): number {
    const key = trackKey(market, asset);
    if (!this.places.has(key)) this.places.set(key, this.tracks.push(trackOf(market, asset, this.motions.times)) - 1);
    return this.places.get(key) as number;
  }

  /** No track can be added after this. */
  walk(): Walk {
    if (this.made) return this.made;
    const { tracks, seen, draws, frame } = this;
    const { times, loops } = this.motions;
    const [n, lengths] = [tracks.length, times.slice(1).map((time, k) => time - times[k])];
    const maps = tracks.flatMap(({ steps }) => mapsOf(steps));
    const width = LANES * (frame.nodes ?? (frame.open ? 2 : 1));
    const isSeen = lengths.map(() => 0);
    for (const time of seen.slice(1)) isSeen[nodeAt(times, time) - 1] = 1;
    // prettier-ignore
    return (this.made = {
      n, d: frame.axes.length, steps: lengths.length, isBrownian: !!frame.nodes,
      maps, addresses: wordsOf(loops, maps.map(addressesOf(draws))),
      assets: wordsOf(loops, tracks.map(({ asset }) => asset)),
      starts: floatsOf(loops, tracks.map(({ start }) => start)),
      drifts: floatsOf(loops, tracks.map(({ drift }) => drift)),
      lengths: floatsOf(loops, lengths), isSeen: wordsOf(loops, isSeen),
      shifts: loops.floats(width), states: loops.floats(width), logs: loops.floats(seen.length * n * width),
      deviations: this.hasDeviations ? loops.floats(lengths.length * n * width) : undefined,
    });
  }

  /** Follows the latest block of motions, unless it has already. */
  step(): Walk {
    const walk = this.walk();
    const { loops, blocks, lifts, cursor } = this.motions;
    if (this.stepped === cursor.block) return walk;
    this.stepped = cursor.block;
    for (let lane = 0; lane < LANES; lane++) {
      const drawn = blocks.drawn[lane], middle = (this.middles[lane] = middleOf(this.frame, drawn)); // prettier-ignore
      for (let node = 0, at = lane; at < walk.shifts.length; node++, at += LANES) {
        walk.shifts[at] = factorAt(this.frame, node, drawn, middle) - drawn;
      }
    }
    loops.walk(walk, blocks.prices, lifts);
    return walk;
  }
}

const shared = attached<Motions, { tracks?: Tracks }>(() => ({}));

/** A path that is yet to be stepped, each asset's column among the tracks, and what its logarithms have beyond theirs. */
export function onTracks(trade: ResolvedTrade, motions: Motions, frame: Frame, draws: Draws) {
  const { product, market } = trade;
  const [d, isAlways, { loops }] = [market.spots.length, isWatchedAlways(product), motions];
  const seen = isAlways ? motions.times : datesOf(trade);
  const tracks = (shared(motions).tracks ??= new Tracks(motions, draws, seen, isAlways, frame));
  const path = emptyPath(motions, d, tracks.seen);
  const columns = wordsOf(loops, market.spots.map((_, i) => tracks.placeOf(market, i))); // prettier-ignore
  // The market's forward has a quanto's drift at the volatility of the money, which the steps' own replaces.
  const undone = (time: number) => market.spots.map((_, i) => logGrowth(market, i, time) - logDrift(market, i, time));
  return { path, tracks, columns, offsets: floatsOf(loops, seen.flatMap(undone)) };
}

export function localVolatilityPath(trade: ResolvedTrade, motions: Motions, frame: Frame, draws: Draws): Path {
  const { path, tracks, columns, offsets } = onTracks(trade, motions, frame, draws);
  const [{ times, logs, lifts, deviations }, { loops, cursor }, { open = 0 }] = [path, motions, frame];
  const [d, zeros] = [columns.length, loops.floats(logs.length)];
  const step = () => {
    const walk = tracks.step();
    const below = cursor.lane, above = open > 0 ? below + LANES : below; // prettier-ignore
    loops.gather(walk, walk.logs, columns, above, below, 1, offsets, logs);
    if (open > 0) loops.gather(walk, walk.logs, columns, above, below, -1, zeros, lifts);
    if (walk.deviations) loops.gather(walk, walk.deviations, columns, above, below, 1, zeros, deviations);
    return 1;
  };
  // A bridge is Brownian in y, so each end's distance counts at the mean slope of x by y on the way to the level.
  const deviationTowards = (k: number, asset: number, z: number, first: number, second: number) => {
    const { start, steps } = tracks.tracks[columns[asset]];
    const at = k * d + asset, { enter } = steps[k]; // prettier-ignore
    const from = start + logs[at] - offsets[at] + lifts[at] * z;
    const to = start + logs[at + d] - offsets[at + d] + lifts[at + d] * z;
    return Math.sqrt((times[k + 1] - times[k]) / (enter.chord(from, first) * enter.chord(to, second)));
  };
  return { ...path, step, deviationTowards, prepare: () => tracks.walk() };
}

/** The tail that `tailDeviation` follows is this many deviations out, and is reached in this many steps. */
const TAIL = { deviations: 3, steps: 200 };

/** The deviation of the lognormal asset whose tail on one side is as long as this one's. */
export function tailDeviation(market: Market, asset: number, side: number, maturity: number): number {
  const stride = Math.sqrt(maturity) / TAIL.steps;
  let deviation = 0;
  for (let k = 0; k < TAIL.steps; k++) {
    const { slice } = localVolatility(market, asset, ((k + 0.5) * maturity) / TAIL.steps);
    deviation += stride * volAt(slice, side * TAIL.deviations * deviation);
  }
  return deviation;
}
