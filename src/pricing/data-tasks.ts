// The tasks on histories, matrices, books and smiles. No price needs them, so a page's worker fetches them when first asked.
import { guessRangeKind, readMarket } from "../tasks/market-range.js";
import { covarianceOf, inspectCovariance, principalComponents, repairCorrelation } from "../tasks/covariance.js";
import { estimateCovariance } from "../history/estimate.js";
import { calibrate } from "../calibration/calibrate.js";
import { netGreeks } from "./greeks.js";
import { impliedVols } from "./implied-vols.js";
import { repricing } from "./repricing.js";
import { surfaceReport } from "./surface-report.js";

export const DATA_TASKS = {
  netGreeks,
  reprice: repricing,
  calibrate,
  impliedVols,
  surfaceReport,
  covariance: covarianceOf,
  history: estimateCovariance,
  inspectCovariance,
  principalComponents,
  repairCorrelation,
  guessRangeKind,
  readMarket,
};
