// The first thing that the Result tab says of a call: its figure, or why there is none.
import type { Calibration } from "../../src/calibration/result.js";
import { BookCard } from "../book/card.js";
import { HistoryReport } from "../covariance/history.js";
import { formatError, formatNumber, formatPercent, formatPrice, plural } from "../format.js";
import type { Outcome } from "../outcome.js";
import { misfitFacts } from "../smile/labels.js";
import { isShareIn } from "../trade/fields.js";
import { describeTrade } from "../trade/products.js";
import { Button, Facts } from "../ui/controls.js";
import { inWords, spellingOf, termOfVariable, uncapitalised, valueLabel } from "../words.js";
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

function SmileLink({ text, onSmile }: { text: string; onSmile: () => void }) {
  return (
    <div class="heading">
      <p class="hint">{text}</p>
      <Button small onClick={onSmile}>
        See the fit
      </Button>
    </div>
  );
}

function Calibrated({ calibration, onSmile }: { calibration: Calibration; onSmile: () => void }) {
  return (
    <div class="card">
      <h3>
        {spellingOf(String(calibration.parameters.model))}, fitted to {plural(calibration.quotes.length, "quote")}
      </h3>
      <Facts facts={misfitFacts(calibration)} />
      <SmileLink text="Give these cells to SGPRICE, with a contract." onSmile={onSmile} />
    </div>
  );
}

interface Props {
  readonly outcome: Outcome;
  /** Whether the call's result is what the cell shows. */
  readonly isValue: boolean;
  /** Opens the Smile tab. */
  readonly onSmile: () => void;
}

export function OutcomeCard({ outcome, isValue, onSmile }: Props) {
  const { id, trade, result, estimate, implied, calibration, hasSurface, book, problem } = outcome;
  if (book) return <BookCard book={book} />;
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
  if (calibration) return <Calibrated {...{ calibration, onSmile }} />;
  if (id === "SGVOL") {
    return (
      <div class="card">
        <h3>Implied volatilities</h3>
        {hasSurface ? (
          <SmileLink text="These are the fitted surface’s, and not the quotes themselves." onSmile={onSmile} />
        ) : (
          <p class="hint">These give the same prices as the model, for options out of the money.</p>
        )}
      </div>
    );
  }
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
      {trade.volSurface && <SmileLink text="The error bar is about the fitted model." onSmile={onSmile} />}
    </div>
  ) : null;
}
