// sgpricer calibrate
import { calibrate } from "../calibration/calibrate.js";
import { calibrationSheet } from "../calibration/result.js";
import { termsToFit } from "../calibration/terms.js";
import { entryOf } from "../cells/items.js";
import { csvLine } from "../csv/write.js";
import { readMarketFile } from "./market-file.js";
import { STATUS } from "./status.js";
import { printable } from "./terminal.js";

export interface CalibrateOptions {
  readonly model?: string;
  readonly market?: string;
  readonly json?: boolean;
}

export async function calibrateCommand(path: string, { model, market, json }: CalibrateOptions): Promise<number> {
  const files = [...(await readMarketFile(market)), ...(await readMarketFile(path))];
  const fit = calibrate(termsToFit(model === undefined ? files : [...files, entryOf("model", model)]));
  const sheet = calibrationSheet({ ...fit, warnings: [] });
  process.stdout.write(json ? `${JSON.stringify(fit)}\n` : sheet.map(csvLine).join(""));
  for (const warning of fit.warnings) console.error(`warning: ${printable(warning)}`);
  return STATUS.done;
}
