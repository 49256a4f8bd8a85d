// What one trade among many comes to: a result that can be shown, or the reason why there is none.
import type { GreeksResult, PriceResult } from "../pricing/result.js";
import { PricingError } from "../errors.js";
import { findTerm } from "../terms/names.js";
import type { Trade } from "../terms/trade.js";
import { WorkerError } from "../workers/errors.js";
import type { Context } from "./concurrency.js";

/** A result that cannot be had though the input is sound. A cell shows #N/A, where bad input shows #VALUE!. */
export class NotAvailable extends Error {}

/** The next number of one significant digit above x. */
function roundUp(x: number): number {
  const exponent = Math.floor(Math.log10(x));
  return Number(`${Math.floor((x / 10 ** exponent) * (1 + 1e-9)) + 1}e${exponent}`);
}

/** What is said in place of a price that missed its tolerance. */
export function unconvergedMessage({
  price,
  error,
  notional,
}: Pick<PriceResult, "price" | "error" | "notional">): string {
  const best = `tolerance: not met within the work limit. The best price is ${Number(price.toPrecision(8))}`;
  const tolerance = roundUp(error / notional);
  const bound = Number.isFinite(error) ? `${best} ± ${error.toExponential(1)}.` : `${best}, with an unknown error.`;
  if (!(tolerance < 1)) return `${bound} SGCONVERGENCE shows each level.`;
  return `${bound} To accept that, add "tolerance", ${tolerance.toExponential()}.`;
}

export class Unconverged extends NotAvailable {
  constructor(
    readonly best: PriceResult,
    message = unconvergedMessage(best),
  ) {
    super(message);
  }
}

/** Greeks that changed by more than this share from a coarser grid are not shown. */
const MOST_GREEKS_ERROR = 0.05;

/** Why a trade's Greeks cannot be shown, if they cannot. Those of a fixed level count as converged, as its price does. */
export function problemOfGreeks(trade: Trade, result: GreeksResult): string | undefined {
  if (!result.converged) return unconvergedMessage(result);
  // The library takes a term under any of its names.
  const hasLevel = Object.entries(trade).some(([name, value]) => value && findTerm(name)?.name === "level");
  if (hasLevel || !(result.greeksError > MOST_GREEKS_ERROR)) return undefined;
  const change = `they changed by ${Math.ceil(100 * result.greeksError)}% from a coarser grid`;
  const cure = `Try a smaller "tolerance", or to accept rough Greeks add "level", ${result.steps.at(-1)?.level}`;
  return `tolerance: the Greeks have not settled: ${change}, but may by ${100 * MOST_GREEKS_ERROR}%. ${cure}.`;
}

/** A trade's Greeks, if they are fit to be shown. */
export async function settledGreeks(trade: Trade, { pool, signal }: Context): Promise<GreeksResult> {
  const result = await pool.greeks(trade, { signal });
  const problem = problemOfGreeks(trade, result);
  if (problem === undefined) return result;
  throw new Unconverged({ ...result, converged: false }, problem);
}

/** A trade's price, if it is fit to be shown. */
export async function settledPrice(trade: Trade, { pool, signal }: Context): Promise<PriceResult> {
  const result = await pool.price(trade, { signal });
  if (result.converged) return result;
  throw new Unconverged(result);
}

/** A failure is a PricingError, a NotAvailable or a WorkerError. Tell it by `instanceof Error`. */
export type Outcome<Value> = Value | Error;

/** A failure that concerns this one trade, as its outcome. A cancellation or a bug is thrown on. */
export function asOutcome(error: unknown): Error {
  if (error instanceof PricingError || error instanceof NotAvailable || error instanceof WorkerError) return error;
  throw error;
}

export async function outcomeOf<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return await work();
  } catch (error) {
    return asOutcome(error);
  }
}

/** One fault that fails a whole what-if lies in the terms, and is better said once. */
export function refuseCommonFailure(outcomes: readonly unknown[]): void {
  const [first] = outcomes;
  if (!(first instanceof Error)) return;
  if (outcomes.every((other) => other instanceof Error && other.message === first.message)) throw first;
}
