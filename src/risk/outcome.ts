// What one trade among many comes to: a result that can be shown, or the reason why there is none.
import type { PriceResult } from "../pricing/result.js";
import { PricingError } from "../trade/errors.js";
import { WorkerError } from "../workers/errors.js";

/** A result that cannot be had though the input is sound. A cell shows #N/A, where bad input shows #VALUE!. */
export class NotAvailable extends Error {}

/** The next number of one significant digit above x. */
function roundUp(x: number): number {
  const exponent = Math.floor(Math.log10(x));
  return Number(`${Math.floor((x / 10 ** exponent) * (1 + 1e-9)) + 1}e${exponent}`);
}

/** What is said in place of a price that missed its tolerance. */
export function unconvergedMessage({ price, error, notional }: PriceResult): string {
  const best = `tolerance: not met within the work limit. The best price is ${Number(price.toPrecision(8))}`;
  const tolerance = roundUp(error / notional);
  const bound = Number.isFinite(error) ? `${best} ± ${error.toExponential(1)}.` : `${best}, with an unknown error.`;
  if (!(tolerance < 1)) return `${bound} SGCONVERGENCE shows each level.`;
  return `${bound} To accept that, add "tolerance", ${tolerance.toExponential()}.`;
}

export class Unconverged extends NotAvailable {
  constructor(readonly best: PriceResult) {
    super(unconvergedMessage(best));
  }
}

export function requireConverged<Result extends PriceResult>(result: Result): Result {
  if (result.converged) return result;
  throw new Unconverged(result);
}

/** A failure is a PricingError, a NotAvailable or a WorkerError. Tell it by `instanceof Error`. */
export type Outcome<Value> = Value | Error;

/** Turns a failure that concerns this one trade into its outcome. A cancellation or a bug still rejects. */
export async function outcomeOf<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof PricingError || error instanceof NotAvailable || error instanceof WorkerError) return error;
    throw error;
  }
}

/** One fault that fails a whole what-if lies in the terms, and is better said once. */
export function refuseCommonFailure(outcomes: readonly unknown[]): void {
  const [first] = outcomes;
  if (!(first instanceof Error)) return;
  if (outcomes.every((other) => other instanceof Error && other.message === first.message)) throw first;
}
