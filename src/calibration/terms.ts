// Which terms a calibration reads. No numerics are imported here, so a page may use it.
import type { Entry } from "../cells/entry.js";
import { mergeSome, mergeTerms } from "../cells/merge.js";
import { FOURIER_MODELS, type FourierModel } from "../models/model.js";
import { listOr, PricingError } from "../errors.js";
import { JUMP_GROUPS } from "../terms/model-rules.js";
import { MODEL_TERMS } from "../terms/model-terms.js";
import { requireChoice, requireTerm } from "../terms/names.js";
import type { ChoiceTerm, TermName } from "../terms/terms.js";
import type { MarketInput } from "../terms/trade.js";

/** Each of the models has this many parameters. */
export const LEAST_QUOTES = 5;

/** Whether the fit takes a term's place. A foreign rate sets the forwards, and so is never passed over. */
export function isReplaced(name: TermName): boolean {
  return (
    name === "model" || name === "vols" || (name !== "foreignRate" && MODEL_TERMS.some((term) => term.name === name))
  );
}

/** The quotes are those of the valuation date, so `days` leaves them alone. */
export function bearsOnFit(name: TermName): boolean {
  return requireTerm(name).group === "market" && !isReplaced(name) && name !== "days";
}

export function fittedModel(value: unknown): FourierModel {
  const rule = `must be ${listOr(FOURIER_MODELS)} to be calibrated`;
  if (value === undefined) throw new PricingError("model", `is missing, but ${rule}.`);
  const model = requireChoice(requireTerm("model") as ChoiceTerm, value);
  const found = FOURIER_MODELS.find((one) => one === model);
  if (found) return found;
  const cure = model === "localvol" ? " localvol needs no calibration: price with volSurface itself." : "";
  throw new PricingError("model", `is ${model}, but ${rule}.${cure}`);
}

/** The market in some cells, and the model. That overrides the surface in a price, but here it is fitted to it. */
export function termsToFit(entries: readonly Entry[]): MarketInput {
  const { model } = mergeSome(entries.filter(({ term }) => term.name === "model"));
  // The fit switches market jumps off, and so must know of them.
  const counts = ({ term: { name } }: Entry) => bearsOnFit(name) || JUMP_GROUPS[1].some((one) => one === name);
  return { model: fittedModel(model), ...mergeTerms(entries.filter(counts)) };
}
