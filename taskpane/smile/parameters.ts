import type { Calibration } from "../../src/calibration/result.js";
import { MODEL_TERMS } from "../../src/terms/model-terms.js";
import { requireTerm } from "../../src/terms/names.js";
import { valueLabel } from "../words.js";

/** One asset's fitted parameters, each beside its label. @param asset counted from 0 */
export function parameterFacts({ parameters }: Calibration, asset: number): [string, string][] {
  return Object.entries(parameters).flatMap(([name, values]): [string, string][] => {
    const term = requireTerm(name);
    const value: unknown = Array.isArray(values) ? values[asset] : values;
    const isFitted = name !== "marketJumpIntensity" && MODEL_TERMS.some((one) => one.name === name);
    return isFitted && typeof value === "number" ? [[term.label, valueLabel(term, value)]] : [];
  });
}
