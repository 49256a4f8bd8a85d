// The price on a few principal axes, by rank and order, beside the full price.
import type { Trade } from "../../src/terms/trade.js";
import { formatPrice } from "../format.js";
import { pool } from "../pool.js";
import { useAnswer } from "../ui/answer.js";
import { Table } from "../ui/controls.js";
import { inWords } from "../words.js";

const MOST_RANKS = 4;
const ORDERS = [0, 1, 2];
/** Twelve prices are asked for at once, and the approximations differ by far more than this. */
const FINEST_TOLERANCE = 1e-6;

const countAssets = ({ spots }: Trade) => [spots].flat().length;

export function hasExpansions(trade: Trade): boolean {
  const { type, model = "blackscholes", payoff = "basket", barrierType, averageTimes, payout } = trade;
  const isPlain = type !== "note" && (barrierType ?? averageTimes ?? payout) === undefined;
  return isPlain && countAssets(trade) > 1 && model === "blackscholes" && ["basket", "geometric"].includes(payoff);
}

function Price({ trade, rank, order }: { trade: Trade; rank?: number; order?: number }) {
  const tolerance = trade.tolerance && Math.max(trade.tolerance, FINEST_TOLERANCE);
  const { value, failure } = useAnswer(
    (signal) => pool.price({ ...trade, rank, order, tolerance, method: "auto", timeScheme: undefined }, { signal }),
    [trade],
  );
  if (failure) return <span title={inWords(failure.message)}>refused</span>;
  return <>{value ? formatPrice(value.price, Math.max(value.error, FINEST_TOLERANCE * value.notional)) : "…"}</>;
}

export function Expansions({ trade }: { trade: Trade }) {
  const ranks = Array.from({ length: Math.min(countAssets(trade) - 1, MOST_RANKS) }, (_, k) => k + 1);
  return (
    <>
      <p>
        With every axis, the price is <Price trade={trade} />.
      </p>
      <Table
        label="Price by rank and order"
        head={["Rank", ...ORDERS.map((order) => `Order ${order}`)]}
        rows={ranks.map((rank) => [rank, ...ORDERS.map((order) => <Price key={order} {...{ trade, rank, order }} />)])}
      />
      <p class="hint">Rank is the number of principal axes kept. The last two digits of each price may be off.</p>
    </>
  );
}
