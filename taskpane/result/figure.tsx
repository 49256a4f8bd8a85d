import type { PriceResult } from "../../src/pricing/result.js";
import { formatCount, formatDuration, formatError, formatPrice } from "../format.js";
import { Facts } from "../ui/controls.js";
import { pointsName } from "./convergence.js";

/** A price with its error, and what it took. */
export function PriceFigure({ result: { price, error, method, steps } }: { result: PriceResult }) {
  const last = steps[steps.length - 1];
  return (
    <>
      <p class="figure">
        <span class="price">{formatPrice(price, error)}</span> <span class="error">± {formatError(error)}</span>
      </p>
      <Facts
        facts={[
          ["Engine", method],
          ["Level", String(last.level)],
          [pointsName(method), formatCount(last.points)],
          ["Time", formatDuration(steps.reduce((sum, { ms }) => sum + ms, 0))],
        ]}
      />
    </>
  );
}
