// Numbers as they are typed in the pane, and written back into its fields.
import { parseNumber, withUnitsJoined } from "../src/text/number.js";
import { readTermNumber } from "../src/terms/values.js";
import { PricingError, show } from "../src/errors.js";

export function readTyped(name: string, text: string): number {
  return readTermNumber(name, text.trim(), () => "the value");
}

/** The numbers on a line, with spaces, semicolons or commas between them. */
export function readLine(name: string, line: string): number[] {
  const words = withUnitsJoined(line)
    .split(/,?(?:[\s;]+|$)/)
    .filter(Boolean);
  const entries = words.flatMap((word) => {
    if (!word.includes(",")) return [word];
    if ((parseNumber(word, ".") ?? parseNumber(word, ",")) === undefined) return word.split(",");
    const cure = "Put a space after a comma between numbers, and write decimals with a point.";
    throw new PricingError(name, `${show(word)} may be one number or several. ${cure}`);
  });
  return entries.map((entry, i) => readTermNumber(name, entry, () => `entry ${i + 1}`));
}

/** Text that reads back as exactly this number. */
export function exactText(x: number, asPercent = false): string {
  const percent = `${Number((100 * x).toPrecision(15))}%`;
  if (asPercent && parseNumber(percent, ".") === x) return percent;
  return x !== 0 && Math.abs(x) < 1e-3 ? x.toExponential() : String(x);
}
