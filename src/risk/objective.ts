// The price as a function of one number, measured against the price that is wanted.
import type { Outline } from "../pricing/outline.js";
import type { PriceResult } from "../pricing/result.js";
import { PricingError } from "../errors.js";
import type { Trade } from "../terms/trade.js";
import type { Context } from "./concurrency.js";

export interface Point {
  readonly x: number;
  /** The price less the wanted one. */
  readonly gap: number;
  /** A gap within this cannot be told from none. */
  readonly blur: number;
  readonly result: PriceResult;
}

/** Far from the wanted price this tolerance tells the side, at a fraction of the cost. */
const ROUGH = 1e-3;
/** Shares of notional. At a fixed level the value at that level is the price, however far from the model's. */
const BLUR = { least: 1e-13, mostAtLevel: 1e-5 };

export function touches({ gap, blur }: Point): boolean {
  return Math.abs(gap) <= blur && Number.isFinite(blur);
}

export class Curve {
  constructor(
    private readonly tradeAt: (x: number) => Trade,
    readonly wanted: number,
    private readonly context: Context,
  ) {}

  private async point(x: number, trade: Trade): Promise<Point> {
    const { pool, signal } = this.context;
    const result = await pool.price(trade, { signal });
    const most = trade.level === undefined ? Infinity : BLUR.mostAtLevel * result.notional;
    const blur = Math.max(BLUR.least * result.notional, Math.min(most, result.error));
    return { x, gap: result.price - this.wanted, blur, result };
  }

  /** A point at the trade's own accuracy. */
  async fine(x: number): Promise<Point> {
    return this.point(x, this.tradeAt(x));
  }

  /** A point that is only as accurate as it must be to tell which side of the wanted price it is on. */
  async probe(x: number): Promise<Point> {
    const trade = this.tradeAt(x);
    if (trade.level === undefined && (trade.tolerance ?? 0) < ROUGH) {
      const rough = await this.point(x, { ...trade, tolerance: ROUGH });
      if (Math.abs(rough.gap) > 2 * rough.blur) return rough;
    }
    return this.point(x, trade);
  }

  /** Undefined where the trade is refused. */
  async tryProbe(x: number): Promise<Point | undefined> {
    const point = await orRefusal(this.probe(x));
    return point instanceof PricingError ? undefined : point;
  }

  async tryFine(x: number): Promise<Point | undefined> {
    const point = await orRefusal(this.fine(x));
    return point instanceof PricingError ? undefined : point;
  }

  /** The market as it is read at x. Undefined where the trade is refused. */
  async tryOutline(x: number): Promise<Outline | undefined> {
    const { pool, signal } = this.context;
    const ask = async () => pool.run({ kind: "outline", input: this.tradeAt(x) }, { signal });
    const outline = await orRefusal(ask());
    return outline instanceof PricingError ? undefined : outline;
  }

  /** Why the trade cannot be priced at x, if it cannot. A worker can tell without solving anything. */
  async refusal(x: number): Promise<string | undefined> {
    const { pool, signal } = this.context;
    const ask = async () => pool.run({ kind: "levelSize", input: this.tradeAt(x) }, { signal });
    const size = await orRefusal(ask());
    if (size instanceof PricingError) return size.message;
    return size.affordable ? undefined : "level: is past the work limit.";
  }

  async accepts(x: number): Promise<boolean> {
    return (await this.refusal(x)) === undefined;
  }
}

async function orRefusal<T>(attempt: Promise<T>): Promise<T | PricingError> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof PricingError) return error;
    throw error;
  }
}
