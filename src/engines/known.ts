// A price that needs no grid.
import type { Estimate, GridReport, LevelPlan, Scheme } from "../methods/scheme.js";

export class KnownPrice implements Scheme {
  /** It has no jobs, so any kernel that takes an empty batch will do. */
  readonly problem = { kernel: "variants", problems: [] };
  readonly floor: number = 0;
  private isPlanned = false;

  /** @param points the nodes of the quadrature that gave it, if one did */
  constructor(
    readonly price: number,
    private readonly error = 0,
    private readonly points = 1,
  ) {}

  plan(): LevelPlan | undefined {
    if (this.isPlanned) return undefined;
    this.isPlanned = true;
    return { jobs: [], points: this.points, log10FullPoints: Math.log10(this.points) };
  }

  absorb(): Estimate {
    return { price: this.price, error: this.error };
  }

  grids(): GridReport[] {
    return [{ nodes: [this.points], level: 1, contribution: this.price }];
  }
}
