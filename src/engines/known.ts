// A price that needs no grid.
import type { Estimate, GridReport, LevelPlan, Scheme } from "../methods/scheme.js";

export class KnownPrice implements Scheme {
  /** It has no jobs, so any kernel that takes an empty batch will do. */
  readonly problem = { kernel: "variants", problems: [] };
  readonly floor: number = 0;
  private isPlanned = false;

  constructor(readonly price: number) {}

  plan(): LevelPlan | undefined {
    if (this.isPlanned) return undefined;
    this.isPlanned = true;
    return { jobs: [], points: 1, log10FullPoints: 0 };
  }

  absorb(): Estimate {
    return { price: this.price, error: 0 };
  }

  grids(): GridReport[] {
    return [{ nodes: [1], level: 1, contribution: this.price }];
  }
}
