// A price with its error, what it comes to for its holder, and what it took.
import type { PriceResult } from "../../src/pricing/result.js";
import type { Trade } from "../../src/terms/trade.js";
import {
  formatAmount,
  formatCount,
  formatDuration,
  formatError,
  formatMoney,
  formatNumber,
  formatPrice,
  withMinus,
} from "../format.js";
import { Facts } from "../ui/controls.js";
import { choiceLabel } from "../words.js";
import { millisecondsOf, pointsName } from "./convergence.js";

const withThousands = (text: string) => text.replace(/\d+/, (whole) => formatCount(Number(whole)));

export function PriceFigure({ result: { price, error } }: { result: PriceResult }) {
  return (
    <p class="figure">
      <span class="price">{withThousands(formatPrice(price, error))}</span>{" "}
      <span class="error">± {formatError(error)}</span>
    </p>
  );
}

const roundAmount = (x: number) =>
  Math.abs(x) >= 1e4 ? formatAmount(x) : withMinus(withThousands(formatNumber(x, 6)));

export function Premium({ trade, result: { price, notional } }: { trade: Trade; result: PriceResult }) {
  const { type, payout, position = 1 } = trade;
  const base = type === "note" ? "Principal" : payout === undefined ? "Notional" : "Payout";
  const percent = (100 * price) / notional;
  const facts: [string, string][] = [
    [`Share of ${base.toLowerCase()}`, `${percent < 1 ? formatNumber(percent, 3) : percent.toFixed(2)}%`],
    [base, roundAmount(notional)],
  ];
  const value = position * price;
  if (position !== 1) {
    facts.push(["Position", roundAmount(position)]);
    facts.push(["Value", formatMoney(value)]);
  }
  return <Facts facts={facts} />;
}

export function Effort({ result }: { result: PriceResult }) {
  const { method, steps } = result;
  const last = steps[steps.length - 1];
  const size: [string, string][] = [
    ["Level", String(last.level)],
    [pointsName(method), formatCount(last.points)],
  ];
  return (
    <Facts
      facts={[
        ["Method", choiceLabel("method", method)],
        ...(method === "analytic" ? [] : size),
        ["Time", formatDuration(millisecondsOf(result))],
      ]}
    />
  );
}
