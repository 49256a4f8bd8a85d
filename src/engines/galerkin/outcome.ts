// What a job finds. The job seam carries one list of numbers, so it travels packed.

export interface Outcome {
  /** Of the linear solver, over all its solves. */
  readonly iterations: number;
  readonly solves: number;
  /** What solves that ran out of iterations may have cost the value. */
  readonly unresolved: number;
  /** The part's value in each of the job's trades. */
  readonly values: readonly number[];
  /** Its value in the first trade, at the claim's `neighbours`. */
  readonly nearby: readonly number[];
  /** What each block of the space adds to its value in that trade. */
  readonly contributions: readonly number[];
}

export function pack({ iterations, solves, unresolved, values, nearby, contributions }: Outcome): number[] {
  return [iterations, solves, unresolved, values.length, nearby.length, ...values, ...nearby, ...contributions];
}

export function unpack([iterations, solves, unresolved, trades, neighbours, ...rest]: readonly number[]): Outcome {
  const [values, nearby] = [rest.splice(0, trades), rest.splice(0, neighbours)];
  return { iterations, solves, unresolved, values, nearby, contributions: rest };
}
