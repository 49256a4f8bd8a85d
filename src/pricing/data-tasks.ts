// The tasks on histories, matrices and books. No price needs them, so a page's worker fetches them when the first is asked for.
import { guessRangeKind, readMarket } from "../tasks/market-range.js";
import { covarianceOf, inspectCovariance, principalComponents, repairCorrelation } from "../tasks/covariance.js";
import { estimateCovariance } from "../history/estimate.js";
import { netGreeks } from "./greeks.js";
import { repricing } from "./repricing.js";

export const DATA_TASKS = {
  netGreeks,
  reprice: repricing,
  covariance: covarianceOf,
  history: estimateCovariance,
  inspectCovariance,
  principalComponents,
  repairCorrelation,
  guessRangeKind,
  readMarket,
};
