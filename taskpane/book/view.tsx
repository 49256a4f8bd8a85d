// A book in the Result tab: its net risk by name or its scenarios' profit, and the rows that failed.
import { useState } from "preact/hooks";
import { readBook } from "../../functions/book-calls.js";
import type { BookRecord } from "../../functions/log.js";
import { Portfolio } from "../../src/risk/portfolio.js";
import { totalOnPool } from "../../src/risk/totals.js";
import { BookError, type PortfolioResult } from "../../src/terms/book.js";
import { formatAmount, formatColumn, formatCount, formatMoneyError, plural, withSign } from "../format.js";
import type { Outcome } from "../outcome.js";
import { pool } from "../pool.js";
import { netInDeskUnits, UNITS } from "../result/desk-greeks.js";
import { Awaited, DWELL_MS } from "../result/follow-up.js";
import { useAnswer } from "../ui/answer.js";
import { Button, Notice, Table } from "../ui/controls.js";
import type { Cell, Workbook } from "../workbook.js";
import { FailedRows } from "./failed-rows.js";
import { useScenarioNames } from "./scenario-names.js";

interface Props {
  readonly workbook: Workbook;
  readonly cell: Cell;
  readonly outcome: Outcome;
  readonly book: BookRecord;
  /** Whether the tab is in view. */
  readonly isShown: boolean;
}

/** The Greeks of a longer SGBOOK wait until they are asked for. */
const MOST_UNASKED = 50;
/** Of more scenarios, this many are listed, the worst first. */
const MOST_SCENARIOS = 20;

const withUnit = (name: string, unit: string) => (
  <>
    {name} <span class="unit">{unit}</span>
  </>
);

function NetRisk({ net: given }: { net: PortfolioResult }) {
  const { assets, theta, rho } = netInDeskUnits(given);
  const total = (name: "cashDelta" | "vega") => assets.reduce((sum, net) => sum + net[name], 0);
  const totals = [
    ["Cash delta", UNITS.cashDelta, total("cashDelta")],
    ["Vega", UNITS.vega, total("vega")],
    ["Theta", UNITS.theta, theta],
    ["Rho", UNITS.rho, rho],
  ] as const;
  const byName = (...columns: (readonly [string, "delta" | "gamma" | "cashDelta" | "cashGamma" | "vega"])[]) => {
    const texts = columns.map(([, key]) => formatColumn(assets.map((net) => net[key])));
    return {
      head: ["Name", ...columns.map(([name, key]) => withUnit(name, UNITS[key]))],
      rows: assets.map(({ name }, i) => [name, ...texts.map((column) => column[i])]),
    };
  };
  return (
    <>
      <Table
        isWhole
        label="Net Greeks"
        head={["All names together", "Book"]}
        rows={totals.map(([name, unit, value]) => [withUnit(name, unit), formatAmount(value)])}
      />
      <Table
        label="Cash Greeks by name"
        {...byName(["Cash delta", "cashDelta"], ["Cash gamma", "cashGamma"], ["Vega", "vega"])}
      />
      <Table label="Delta and gamma by name" {...byName(["Delta", "delta"], ["Gamma", "gamma"])} />
      <p class="hint">Each is position × the trade’s, added up. A name’s gamma leaves out the cross-gammas.</p>
    </>
  );
}

/** SGBOOK has only prices, so the Greeks are worked out here, as SGPORTFOLIO would. */
function NetRiskOfPrices({ trades, ...props }: Props & { trades: number }) {
  const { outcome, isShown } = props;
  const [isAsked, setAsked] = useState(trades <= MOST_UNASKED);
  const [done, setDone] = useState(0);
  const { value: net, failure } = useAnswer(
    async (signal) => {
      if (!isAsked || !isShown) return undefined;
      await new Promise((resolve) => setTimeout(resolve, DWELL_MS));
      signal.throwIfAborted();
      const { rows, names } = readBook(outcome.call.args[0], outcome.call.args[1]);
      return totalOnPool(rows, new Portfolio(names), { pool, signal }, setDone);
    },
    [isAsked, isShown],
  );
  if (failure instanceof BookError) return <FailedRows {...props} failures={failure.failures} failed={failure.count} />;
  if (failure) return <Notice tone="bad">{failure.message}</Notice>;
  if (net) return <NetRisk net={net} />;
  if (isAsked) return <Awaited what="Working out the Greeks" height={200} share={done / trades} />;
  return (
    <div class="buttons">
      <Button onClick={() => setAsked(true)}>Work out the Greeks of {plural(trades, "trade")}</Button>
    </div>
  );
}

function Scenarios({ book }: Props) {
  const names = useScenarioNames(book);
  const named = (book.scenarios ?? []).map(({ outcome }, k) => ({ name: names[k], outcome }));
  const priced = named.flatMap(({ name, outcome }) => (outcome instanceof Error ? [] : { name, ...outcome }));
  const failed = named.flatMap(({ name, outcome }) => (outcome instanceof Error ? { name, error: outcome } : []));
  const isLong = priced.length > MOST_SCENARIOS;
  const listed = isLong ? priced.sort((a, b) => a.profit - b.profit).slice(0, MOST_SCENARIOS) : priced;
  const largest = Math.max(...listed.map(({ profit }) => Math.abs(profit)));
  const profits = formatColumn(listed.map(({ profit }) => profit));
  const bar = (profit: number, k: number) => (
    <span class={profit < 0 ? "bar loss" : "bar"} style={{ "--share": `${50 * Math.abs(profit / largest || 0)}%` }}>
      {withSign(profits[k])}
    </span>
  );
  return (
    <section>
      <h2>Profit or loss</h2>
      {failed.slice(0, MOST_SCENARIOS).map(({ name, error }, k) => (
        <Notice key={k} tone="bad">
          {error instanceof BookError ? error.message : `${name} has no total. ${error.message}`}
        </Notice>
      ))}
      {failed.length > MOST_SCENARIOS && <p class="hint">In all, {plural(failed.length, "scenario")} failed.</p>}
      {listed.length > 0 && (
        <Table
          isWhole
          label="Profit or loss by scenario"
          head={[isLong ? `Worst ${listed.length} of ${formatCount(priced.length)}` : "Scenario", "Profit", "Error"]}
          rows={listed.map(({ name, profit, error }, k) => [
            name,
            bar(profit, k),
            <span key={k} class="unit">
              ± {formatMoneyError(largest, error)}
            </span>,
          ])}
        />
      )}
      <p class="hint">Against today’s value, for the positions held.</p>
    </section>
  );
}

export function BookSections(props: Props) {
  const { net, scenarios, prices, failures, failed } = props.book;
  if (scenarios) return <Scenarios {...props} />;
  return (
    <section>
      <h2>{failed > 0 ? "Failed rows" : "Net risk"}</h2>
      {failed > 0 && <FailedRows {...props} {...{ failures, failed }} />}
      {net && <NetRisk net={net} />}
      {prices && failed === 0 && <NetRiskOfPrices {...props} trades={prices.trades} />}
    </section>
  );
}
