import { PricingError } from "../errors.js";

/** A call failed for a reason other than its input: workers would not load or kept dying, or the pool was closed. */
export class WorkerError extends Error {
  override readonly name = "WorkerError";
}

/** An error as plain data, since a thrown one loses its class and fields between threads. */
export type Failure =
  | { readonly status: "refused"; readonly term: string; readonly problem: string }
  | { readonly status: "faulted"; readonly message: string };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  return error instanceof PricingError
    ? { status: "refused", term: error.term, problem: error.problem }
    : { status: "faulted", message: `The calculation failed: ${messageOf(error)}` };
}

export function toError(failure: Failure): PricingError | WorkerError {
  return failure.status === "refused"
    ? new PricingError(failure.term, failure.problem)
    : new WorkerError(failure.message);
}
