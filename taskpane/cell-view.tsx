// The selected cell: its price and error, or why it has none.
import type { PriceResult } from "../src/pricing/result.js";
import { formatCount, formatDuration, formatError, formatPrice } from "./format.js";
import type { Outcome } from "./outcome.js";
import type { Selection } from "./selection.js";

function Price({ result: { price, error, method, steps } }: { result: PriceResult }) {
  const last = steps.at(-1);
  return (
    <>
      <p class="figure">
        <span class="price">{formatPrice(price, error)}</span> <span class="error">± {formatError(error)}</span>
      </p>
      <dl class="facts">
        <dt>Method</dt>
        <dd>{method}</dd>
        {last && (
          <>
            <dt>Level</dt>
            <dd>{last.level}</dd>
            <dt>Grid points</dt>
            <dd>{formatCount(last.points)}</dd>
            <dt>Time</dt>
            <dd>{formatDuration(steps.reduce((sum, { ms }) => sum + ms, 0))}</dd>
          </>
        )}
      </dl>
    </>
  );
}

function OutcomeCard({ outcome: { id, result, problem }, isValue }: { outcome: Outcome; isValue: boolean }) {
  const heading = problem === undefined ? "Price" : "No price";
  return (
    <div class={problem === undefined ? "card" : "card problem"}>
      <h3>{isValue ? heading : `${heading} from ${id}`}</h3>
      {problem === undefined ? result && <Price result={result} /> : <p class="message">{problem}</p>}
    </div>
  );
}

function Finding({ selection }: { selection: Selection }) {
  switch (selection.state) {
    case "unreadable":
      return <p class="card problem message">The selection could not be read: {selection.problem}</p>;
    case "busy":
      return <p class="card note busy">Calculating…</p>;
    case "other":
      return (
        <div class="card note">
          <p>Select a cell that holds SGPUT, SGCALL or SGPRICE to see its price and error. Or type one:</p>
          <code>=SGPUT(100, 1, 95, 1, 5%, 20%)</code>
          <p>The arguments are spots, weights, strike, years, rate and volatilities.</p>
        </div>
      );
    case "unexplained":
      return (
        <p class="card note">
          No pricing call accounts for this cell’s value. An input may hold an error or the wrong kind of value, a table
          may have no room to spill, or the formula may not reach its call.
        </p>
      );
    case "priced":
      return (
        <>
          {selection.outcomes.map((outcome, i) => (
            <OutcomeCard key={i} outcome={outcome} isValue={selection.isValue} />
          ))}
        </>
      );
  }
}

export function CellView({ selection }: { selection: Selection }) {
  const cell = "cell" in selection ? selection.cell : undefined;
  return (
    <section aria-label="Selected cell" data-state={selection.state}>
      {cell && <h2>{cell.address}</h2>}
      {cell?.formula && <code class="formula">{cell.formula}</code>}
      <div role="status">
        <Finding selection={selection} />
      </div>
    </section>
  );
}
