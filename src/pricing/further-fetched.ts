// Stands in for further.ts in the add-in, whose workers fetch the further engines when a trade first needs them.
import { fetchLater } from "../errors.js";
import type { EngineSet } from "./engine.js";

const NOT_YET = new Error("The further engines have not been fetched.");
let fetched: EngineSet | undefined;

export function further(): EngineSet {
  if (!fetched) throw NOT_YET;
  return fetched;
}

export async function withFurther<Result>(work: () => Result): Promise<Result> {
  try {
    return work();
  } catch (error) {
    if (error !== NOT_YET) throw error;
    fetched = (await fetchLater(() => import(/* webpackChunkName: "later-engines" */ "./further-engines.js"))).FURTHER;
    return work();
  }
}
