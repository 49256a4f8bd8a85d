// The models that have a transform, and the order of their parameters in it.
import type { FourierModel, ModelParameters } from "../../models/model.js";
import { JUMP_GROUPS } from "../../terms/model-rules.js";
import { HestonTransform } from "./heston.js";
import { KouTransform } from "./kou.js";
import { SchobelZhuTransform } from "./schobelzhu.js";
import type { Transform } from "./transform.js";

const FACTOR = ["kappa", "theta", "xi", "rho"] as const;

/** Under kou the diffusion's total variance comes before them. Either group of jumps may be left out. */
export const PARAMETERS: Record<FourierModel, readonly (keyof ModelParameters)[]> = {
  heston: ["v0", ...FACTOR],
  schobelzhu: ["y0", ...FACTOR],
  kou: JUMP_GROUPS.flat(),
};

export const TRANSFORMS: Record<FourierModel, new (parameters: readonly number[], maturity: number) => Transform> = {
  heston: HestonTransform,
  schobelzhu: SchobelZhuTransform,
  kou: KouTransform,
};
