// The first thing that the Result tab says of a call: its figure, or why there is none.
import { HistoryReport } from "../covariance/history.js";
import { formatError, formatNumber, formatPercent, formatPrice } from "../format.js";
import type { Outcome } from "../outcome.js";
import { isShareIn } from "../trade/fields.js";
import { describeTrade } from "../trade/products.js";
import { Facts } from "../ui/controls.js";
import { inWords, termOfVariable, uncapitalised, valueLabel } from "../words.js";
import { Premium, PriceFigure } from "./figure.js";
import { solvedLabel } from "./risk-blocks.js";

function Implied({ outcome, implied }: { outcome: Outcome; implied: NonNullable<Outcome["implied"]> }) {
  const { trade, result, assetNames } = outcome;
  const { name, value, target } = implied;
  const term = termOfVariable(name);
  const isShare = trade && term && isShareIn(term, trade);
  const facts: [string, string][] = [["Target price", formatNumber(target, 10)]];
  if (result) facts.push(["It gives", `${formatPrice(result.price, result.error)} ± ${formatError(result.error)}`]);
  return (
    <div class="card">
      <h3>Implied {uncapitalised(solvedLabel(name, assetNames))}</h3>
      <p class="figure">
        <span class="price">{isShare ? formatPercent(value, 3) : valueLabel(term, value, 5, trade?.dateSystem)}</span>
      </p>
      {trade && <p class="hint">{describeTrade(trade)}</p>}
      <Facts facts={facts} />
      {trade && <p class="hint">All that follows is of the trade with this value.</p>}
    </div>
  );
}

/** @param isValue whether the call's result is what the cell shows */
export function OutcomeCard({ outcome, isValue }: { outcome: Outcome; isValue: boolean }) {
  const { id, trade, result, estimate, implied, problem } = outcome;
  const from = isValue && id !== "SGRISK" ? "" : ` from ${id}`;
  if (problem !== undefined) {
    return (
      <div class="notice bad">
        <h3>No result{from}</h3>
        <p>{inWords(problem)}</p>
      </div>
    );
  }
  if (implied) return <Implied {...{ outcome, implied }} />;
  if (estimate) {
    return (
      <div class="card">
        <h3>History read by {id}</h3>
        <HistoryReport estimate={estimate} />
      </div>
    );
  }
  return trade && result ? (
    <div class="card">
      <h3>Price{from}</h3>
      <PriceFigure result={result} />
      <p class="hint">{describeTrade(trade)}</p>
      <Premium {...{ trade, result }} />
    </div>
  ) : null;
}
