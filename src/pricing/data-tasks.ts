// The tasks on histories and matrices. No price needs them, so a page's worker fetches them when the first is asked for.
import { guessRangeKind, readMarket } from "../tasks/market-range.js";
import { covarianceOf, inspectCovariance, principalComponents, repairCorrelation } from "../tasks/covariance.js";
import { estimateCovariance } from "../history/estimate.js";

export const DATA_TASKS = {
  covariance: covarianceOf,
  history: estimateCovariance,
  inspectCovariance,
  principalComponents,
  repairCorrelation,
  guessRangeKind,
  readMarket,
};
