// The further engines, where all the code is at hand. The add-in's build puts further-fetched.ts in this file's place.
import type { EngineSet } from "./engine.js";
import { FURTHER } from "./further-engines.js";

export function further(): EngineSet {
  return FURTHER;
}

/** Runs work that may need the further engines. It may be begun twice, so it must have no effects until it needs them. */
export async function withFurther<Result>(work: () => Result): Promise<Result> {
  return work();
}
