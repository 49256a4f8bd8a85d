// The independent random numbers of one path. The most important are a scrambled Sobol point's coordinates, and the
// rest are hashed from the point's number (Spanier 1995), so a path is the same in whichever job it is drawn.
import { quantile } from "../../math/normal.js";
import { hashed, SobolPoints, uniformOf } from "../../math/sobol.js";
import type { SobolJob } from "../../methods/randomised-sobol.js";
import { jumpsOf } from "../../models/kou.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import { eventsOf } from "../../products/product.js";
import { BrownianBridge } from "./bridge.js";
import type { Frame } from "./frame.js";
import { isWatchedAlways, nodeAt } from "./mesh.js";

export const SOBOL_DIMENSIONS = 512;
/** This many jumps of each source have coordinates of their own. */
const PLACED_JUMPS = 4;
/** A Poisson count is drawn in parts of at most this mean, so that the chance of none does not underflow. */
const MOST_MEAN = 500;
/** A step's extreme counts for this share of its variance, in the order of the coordinates. */
const EXTREME_SHARE = 0.1;

export interface DrawnJump {
  readonly source: number;
  readonly step: number;
  /** The chance that a jump is drawn in that step. */
  readonly share: number;
  /** A uniform for each asset that it moves. */
  readonly sizes: readonly number[];
}

function poisson(mean: number, uniform: number): number {
  let count = 0;
  for (let term = Math.exp(-mean), left = uniform - term; left > 0 && term > 0; left -= term) term *= mean / ++count;
  return count;
}

export class Draws {
  /** Standard normals, a row for each step and a column for each principal component. */
  readonly prices: Float64Array;
  /** Likewise. It is empty but under Heston. */
  readonly variances: Float64Array;
  /** Likewise, for how far a price strays within a step. It is empty but for a continuous barrier. */
  readonly extremes: Float64Array;
  jumps: DrawnJump[] = [];

  private readonly bridge: BrownianBridge;
  /** The normals of the prices, the variances and the extremes, and then the uniforms of the jumps. */
  private readonly numbers: Float64Array;
  private readonly normalCount: number;
  /** Their places, the most important first. */
  private readonly order: Int32Array;
  private readonly point: Float64Array;
  private readonly jumpWidths: number[];
  private counter = 0;
  private key = 0;

  constructor(
    { product, model }: ResolvedTrade,
    private readonly frame: Frame,
    private readonly times: readonly number[],
  ) {
    const steps = times.length - 1;
    const isKey = times.map(() => false);
    for (const { time } of eventsOf(product, "observation")) isKey[nodeAt(times, time)] = true;
    this.bridge = new BrownianBridge(times, isKey);
    const bridged = frame.variances.flatMap((variance) => this.bridge.importance.map((own) => own * variance));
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
    const importance = bridged.concat(ofVariances, ofExtremes, ofJumps);
    this.normalCount = importance.length - ofJumps.length;
    this.order = Int32Array.from(importance.keys()).sort((a, b) => importance[b] - importance[a] || a - b);
    this.numbers = new Float64Array(importance.length);
    this.point = new Float64Array(Math.min(SOBOL_DIMENSIONS, importance.length));
    this.prices = new Float64Array(bridged.length);
    this.variances = new Float64Array(ofVariances.length);
    this.extremes = this.numbers.subarray(this.normalCount - ofExtremes.length, this.normalCount);
  }

  /** Draws each of a job's paths in turn. */
  forEach({ scramble, first, end }: SobolJob, visit: () => void): void {
    const sobol = new SobolPoints(this.point.length, scramble, first, end);
    for (let index = first; index < end; index++) {
      sobol.next(this.point);
      this.counter = hashed(hashed(scramble + 1) + index);
      this.key = hashed(hashed(index + 1) ^ scramble);
      this.draw();
      visit();
    }
  }

  private padding(): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return uniformOf(hashed(hashed(this.counter) ^ this.key));
  }

  private draw(): void {
    const { numbers, order, point, normalCount, bridge, prices, variances } = this;
    for (let j = 0; j < order.length; j++) {
      const uniform = j < point.length ? point[j] : this.padding();
      numbers[order[j]] = order[j] < normalCount ? quantile(uniform) : uniform;
    }
    const [steps, d] = [this.times.length - 1, this.frame.axes.length];
    for (let c = 0; c < d; c++) {
      bridge.build(numbers, c * steps, prices, c, d);
      if (variances.length > 0) bridge.build(numbers, (d + c) * steps, variances, c, d);
    }
    if (this.jumpWidths.length > 0) this.drawJumps();
  }

  private drawJumps(): void {
    const { numbers, times, jumpWidths } = this;
    const life = times[times.length - 1];
    this.jumps = [];
    for (let source = 0, first = this.normalCount; source < jumpWidths.length; source++) {
      const end = first + 1 + PLACED_JUMPS * jumpWidths[source];
      let at = first;
      const uniform = () => (at < end ? numbers[at++] : this.padding());
      let count = 0;
      for (let mean = this.frame.jumpCounts[source]; mean > 0; mean -= MOST_MEAN) {
        count += poisson(Math.min(mean, MOST_MEAN), uniform());
      }
      for (let n = 0; n < count; n++) {
        const step = nodeAt(times, life * uniform()) - 1;
        const sizes = [];
        while (sizes.length < jumpWidths[source] - 1) sizes.push(uniform());
        this.jumps.push({ source, step, share: (times[step + 1] - times[step]) / life, sizes });
      }
      first = end;
    }
  }
}
