// Samples a curve outward from a starting value until it meets the wanted price. Nothing is assumed of its shape: it
// may turn, lie flat, or end where the trade stops being valid, as when a correlation leaves the semidefinite range.
import { type Curve, type Point, touches } from "./objective.js";
import { edge, turningPoint } from "./narrow.js";
import type { Span } from "./span.js";

/** How far from the start each pair of samples lies, in steps. */
const RINGS = [1, 2, 4, 7, 11, 16, 24, 40, 70, 150, 600, Infinity];
/** Shares of the first and of the last interval. Prices bend most sharply near the low end, as just before expiry. */
const NEAR_ENDS = [[1 / 4, 1 / 16, 1 / 64, 1 / 256], [1 / 16]];
const EDGE_STEPS = 40;
/** Tried when the start is not valid. One pair's correlation may have only a narrow range. */
const START_TRIES = 200;
/** A smaller share of notional is rounding. */
const LEAST_BEND = 1e-9;

/** Two points on either side of the wanted price, or one that is within its error of it. */
export type Lead = readonly [Point, Point] | readonly [Point];

/** The valid value nearest to the start. With none, it is the start, whose price will name the fault. */
async function validStart(curve: Curve, { start, step, min, max }: Span): Promise<number> {
  const refusal = await curve.refusal(start);
  if (refusal === undefined) return start;
  const [low, high] = [Math.max(min, start - 100 * step), Math.min(max, start + 100 * step)];
  // A refusal that is the same everywhere concerns the other terms.
  if ((await curve.refusal(low)) === refusal && (await curve.refusal(high)) === refusal) return start;
  const tries = Array.from({ length: START_TRIES + 1 }, (_, k) => low + ((high - low) * k) / START_TRIES);
  for (const x of tries.sort((a, b) => Math.abs(a - start) - Math.abs(b - start))) {
    if (await curve.accepts(x)) return x;
  }
  return start;
}

export class Survey {
  private readonly turned = new Set<Point>();

  /** @param points in the order of x */
  private constructor(
    private readonly curve: Curve,
    readonly points: Point[],
  ) {}

  /** Ends with the leads nearest to the start, or else with the whole span sampled and its extremes found. */
  static async of(curve: Curve, span: Span): Promise<Survey> {
    const origin = await curve.fine(await validStart(curve, span));
    const survey = new Survey(curve, [origin]);
    const ends = [span.min, span.max];
    for (const ring of RINGS) {
      // One ring past the first lead shows a nearer crossing that hides in a turn.
      const isLast = survey.leads().length > 0;
      const reach = ring * span.step;
      await Promise.all([survey.extend(0, origin.x - reach, ends), survey.extend(1, origin.x + reach, ends)]);
      await survey.followTurns("towards");
      if (isLast) break;
    }
    if (survey.leads().length > 0) return survey;
    await survey.sampleNearEnds();
    await survey.followTurns("all");
    return survey;
  }

  leads(): Lead[] {
    const { points } = this;
    const crosses = (i: number) => i >= 0 && i + 1 < points.length && points[i].gap * points[i + 1].gap < 0;
    return points.flatMap((point, i): Lead[] => {
      if (crosses(i)) return [[point, points[i + 1]]];
      return touches(point) && !crosses(i - 1) ? [[point]] : [];
    });
  }

  private add(point: Point | undefined): void {
    if (!point || this.points.some(({ x }) => x === point.x)) return;
    this.points.push(point);
    this.points.sort((a, b) => a.x - b.x);
  }

  /** Samples the low (0) or high (1) side, and draws that end in if the trade is refused there. */
  private async extend(side: 0 | 1, wanted: number, ends: number[]): Promise<void> {
    const last = this.points[side * (this.points.length - 1)].x;
    const x = Math.min(ends[1], Math.max(ends[0], wanted));
    if (x === last) return;
    const point = await this.curve.tryProbe(x);
    if (!point) ends[side] = await edge(last, x, EDGE_STEPS, (middle) => this.curve.accepts(middle));
    this.add(point ?? (await this.curve.probe(ends[side])));
  }

  private async sampleNearEnds(): Promise<void> {
    if (this.points.length < 2) return;
    const xs = [this.points, [...this.points].reverse()].flatMap(([end, next], side) =>
      NEAR_ENDS[side].map((share) => end.x + share * (next.x - end.x)),
    );
    for (const point of await Promise.all(xs.map((x) => this.curve.tryProbe(x)))) this.add(point);
  }

  /** Finds the tip of each bend in the samples: those that point towards the wanted price, or all. */
  private async followTurns(which: "towards" | "all"): Promise<void> {
    const bends = this.points.slice(1, -1).flatMap((middle, i) => {
      const three = this.points.slice(i, i + 3);
      const rises = [middle.gap - three[0].gap, middle.gap - three[2].gap];
      const [sign, sizes] = [Math.sign(rises[0]), rises.map(Math.abs)];
      const isBend = rises[0] * rises[1] > 0 && Math.min(...sizes) > LEAST_BEND * middle.result.notional;
      const isClear = Math.max(...sizes) > middle.blur && !this.turned.has(middle);
      return isBend && isClear && (which === "all" || sign * middle.gap < 0) ? [{ three, sign }] : [];
    });
    for (const tip of await Promise.all(bends.map(({ three, sign }) => turningPoint(this.curve, three, sign)))) {
      this.turned.add(tip);
      this.add(tip);
    }
  }
}
