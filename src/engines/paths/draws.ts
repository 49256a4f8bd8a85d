// The independent random numbers of a block of paths. The most important are a scrambled Sobol point's coordinates, and the
// rest are hashed from the point's number (Spanier 1995), so a path is the same in whichever job it is drawn.
import { exp } from "../../math/exp.js";
import { wordQuantiles } from "../../math/normal.js";
import { hashed, SobolPoints, uniformOf } from "../../math/sobol.js";
import type { SobolJob } from "../../methods/randomised-sobol.js";
import { jumpsOf } from "../../models/kou.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf } from "../../products/product.js";
import { type Floats, floatsOf, withAddress, wordsOf } from "../simd/floats.js";
import { at } from "../simd/module.js";
import { BrownianBridge } from "./bridge.js";
import type { Frame } from "./frame.js";
import { GOLDEN, LANES, type Loops, padding, type Source } from "./loops.js";
import { isWatchedAlways, nodeAt } from "./mesh.js";
import { tiltOf } from "./shape.js";

export const SOBOL_DIMENSIONS = 512;
/** This many jumps of each source have coordinates of their own. */
const PLACED_JUMPS = 4;
/** A Poisson count is drawn in parts of at most this mean, so that the chance of none does not underflow. */
const MOST_MEAN = 500;
/** A step's extreme counts for this share of its variance, in the order of the coordinates. */
const EXTREME_SHARE = 0.1;

export interface DrawnJump {
  source: number;
  step: number;
  /** The chance that a jump is drawn in that step. */
  share: number;
  /** A uniform for each asset that it moves. */
  readonly sizes: Float64Array;
}

function poisson(mean: number, uniform: number): number {
  let count = 0;
  for (let term = exp(-mean), left = uniform - term; left > 0 && term > 0; left -= term) term *= mean / ++count;
  return count;
}

export class Draws {
  /** A block of standard normals, with a row for each step and a column for each principal component. */
  readonly prices: Floats;
  /** Likewise. It is empty but under Heston. */
  readonly variances: Floats;
  /** Likewise, for how far a price strays within a step. It is empty but for a continuous barrier. */
  readonly extremes: Floats;
  /** A block of one row of normals, which belong to no step. */
  readonly last: Floats;
  /** How many blocks have been drawn, and the lane of the path at hand. */
  readonly cursor = { block: 0, lane: 0 };
  /** The first `jumpCount` are that path's. The records are used again. */
  readonly jumps: DrawnJump[] = [];
  jumpCount = 0;
  /** Of its normals, over that with which they were drawn. */
  likelihood = 1;

  private readonly bridge: BrownianBridge;
  /** The normals of the prices, the variances and the extremes, and then the uniforms of the jumps. */
  private readonly numbers: Floats;
  private readonly source: Source;
  private readonly jumpWidths: number[];
  /** The frame's tilt, the same as a block, and room for its product with each lane. */
  private readonly tilt?: { readonly means: Floats; readonly block: Floats; readonly products: Floats };

  constructor(
    trade: ResolvedTrade,
    private readonly frame: Frame,
    private readonly times: readonly number[],
    readonly loops: Loops,
    /** The importance of each of `last`. */
    ofLast: readonly number[] = [],
  ) {
    const [{ product, model }, steps] = [trade, times.length - 1];
    const isKey = times.map(() => false);
    for (const { time } of eventsOf(product, "observation")) isKey[nodeAt(times, time)] = true;
    this.bridge = new BrownianBridge(times, isKey, frame.axes.length, loops);
    const bridged = this.bridge.importance.flatMap((own) => frame.variances.map((variance) => own * variance));
    const ofVariances = model.name === "heston" ? bridged.map((importance) => 2 * importance) : [];
    const strays = (time: number, k: number) =>
      frame.variances.map((variance) => (EXTREME_SHARE * variance * (time - times[k])) / steps);
    const ofExtremes = isWatchedAlways(product) ? times.slice(1).flatMap(strays) : [];
    this.jumpWidths = jumpsOf(model.parameters).map(({ sizes }) => 1 + sizes.length);
    const ofJumps = this.jumpWidths.flatMap((width, source) => {
      const mean = frame.jumpCounts[source];
      const ofJump = (n: number) => (times[steps] * Math.min(1, mean / (n + 1)) ** (n + 1)) / (n + 1);
      return [times[steps], ...Array.from({ length: PLACED_JUMPS * width }, (_, k) => ofJump(Math.floor(k / width)))];
    });
    const importance = bridged.concat(ofVariances, ofLast, ofExtremes, ofJumps);
    const [normalCount, dimensions] = [
      importance.length - ofJumps.length,
      Math.min(SOBOL_DIMENSIONS, importance.length),
    ];
    const order = Int32Array.from(importance.keys()).sort((a, b) => importance[b] - importance[a] || a - b);
    const [words, directions] = [LANES, 32].map((rows) => wordsOf(loops, new Int32Array(rows * dimensions)));
    const seeds = wordsOf(loops, new Int32Array(2 * LANES));
    const quantiles = floatsOf(loops, wordQuantiles());
    this.source = { order: wordsOf(loops, order), normalCount, words, directions, seeds, quantiles };
    this.numbers = loops.floats(importance.length * LANES);
    this.prices = loops.floats(bridged.length * LANES);
    this.variances = loops.floats(ofVariances.length * LANES);
    const first = (normalCount - ofExtremes.length) * LANES;
    this.extremes = withAddress(this.numbers.subarray(first, normalCount * LANES), at(this.numbers, first));
    const before = first - ofLast.length * LANES;
    this.last = withAddress(this.numbers.subarray(before, first), at(this.numbers, before));
    if (!frame.tilt) return;
    const means = floatsOf(loops, tiltOf(trade, times, frame));
    const block = floatsOf(loops, this.prices.map((_, at) => means[Math.floor(at / LANES)])); // prettier-ignore
    this.tilt = { means, block, products: loops.floats(LANES) };
  }

  /** Visits each of a job's paths in turn. Blocks begin at multiples of `LANES`. */
  forEach({ scramble, first, end }: SobolJob, visit: () => void): void {
    const { source, numbers, bridge, prices, variances, loops, cursor, tilt } = this;
    const { words, seeds } = source;
    const start = first - (first % LANES);
    const sobol = new SobolPoints(words.length / LANES, scramble, start, end + LANES);
    source.directions.set(sobol.directions);
    let turn = 0;
    for (let lane = 0; lane < LANES; lane++) {
      turn = sobol.turn();
      for (let j = 0; j < sobol.words.length; j++) {
        words[j * LANES + lane] = sobol.words[j];
        sobol.words[j] ^= sobol.directions[turn + j];
      }
    }
    for (let block = start; block < end; block += LANES) {
      for (let lane = 0; lane < LANES; lane++) {
        seeds[lane] = hashed(hashed(scramble + 1) + block + lane);
        seeds[LANES + lane] = hashed(hashed(block + lane + 1) ^ scramble);
      }
      loops.draw(source, turn, numbers);
      bridge.build(numbers, 0, prices);
      if (variances.length > 0) bridge.build(numbers, prices.length, variances);
      if (tilt) {
        loops.dotLanes(tilt.means, prices, tilt.products);
        loops.add(prices, tilt.block, prices);
      }
      cursor.block++;
      for (let lane = 0; lane < LANES; lane++) {
        turn = sobol.turn();
        if (block + lane < first || block + lane >= end) continue;
        cursor.lane = lane;
        if (tilt) this.likelihood = Math.exp(-tilt.products[lane] - (this.frame.tilt as number) ** 2 / 2);
        if (this.jumpWidths.length > 0) this.drawJumps(lane);
        visit();
      }
    }
  }

  /** A source's next uniform comes from its own coordinates while it has any. */
  private uniform(place: number, end: number, lane: number): number {
    if (place < end) return this.numbers[place * LANES + lane];
    const { seeds } = this.source;
    return uniformOf(padding((seeds[lane] += GOLDEN), seeds[LANES + lane]));
  }

  private drawJumps(lane: number): void {
    const { times, jumpWidths, jumps } = this;
    const life = times[times.length - 1];
    this.jumpCount = 0;
    for (let source = 0, first = this.source.normalCount; source < jumpWidths.length; source++) {
      const end = first + 1 + PLACED_JUMPS * jumpWidths[source];
      let next = first, count = 0; // prettier-ignore
      for (let mean = this.frame.jumpCounts[source]; mean > 0; mean -= MOST_MEAN) {
        count += poisson(Math.min(mean, MOST_MEAN), this.uniform(next++, end, lane));
      }
      for (let n = 0; n < count; n++) {
        const step = nodeAt(times, life * this.uniform(next++, end, lane)) - 1;
        const jump = (jumps[this.jumpCount++] ??= {
          source,
          step,
          share: 0.5,
          sizes: new Float64Array(this.frame.axes.length),
        });
        jump.source = source;
        jump.step = step;
        jump.share = (times[step + 1] - times[step]) / life;
        for (let j = 0; j < jumpWidths[source] - 1; j++) jump.sizes[j] = this.uniform(next++, end, lane);
      }
      first = end;
    }
  }
}
