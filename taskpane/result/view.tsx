// The Result tab follows the selected cell: its price, its risk and why to trust it, or why it has none.
import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { TERMS } from "../../src/terms/terms.js";
import type { Trade } from "../../src/terms/trade.js";
import type { Outcome } from "../outcome.js";
import type { Selection } from "../selection.js";
import { useAction } from "../ui/action.js";
import { useAnswer } from "../ui/answer.js";
import { Button, Notice, ProgressBar, SelectField } from "../ui/controls.js";
import { later } from "../ui/later.js";
import type { Cell, Workbook } from "../workbook.js";
import { OutcomeCard } from "./cards.js";
import { Diagnostics } from "./diagnostics.js";
import { termAt, TermHelp } from "./term-help.js";
import { TraderSections } from "./trader.js";
import { LeftOutTerms, Warnings } from "./warnings.js";
import { GridMap, LadderPlot } from "./what-if.js";

const Reading = later(async () => (await import(/* webpackChunkName: "later-reading" */ "./reading.js")).Reading);
const BookSections = later(
  async () => (await import(/* webpackChunkName: "later-book" */ "../book/view.js")).BookSections,
);

/** With any of these, the forward and the years to maturity are not plain from the terms. */
const READ_TERMS = [
  ...TERMS.filter(({ shape }) => shape === "table").map(({ name }) => name),
  ...(["valuationDate", "assetRates", "fxVols", "fundingSpread"] as const),
];
const hasMarketToShow = (trade: Trade) => READ_TERMS.some((name) => trade[name] !== undefined);

type Explained = Extract<Selection, { state: "priced" }>;

interface Props {
  readonly workbook: Workbook;
  readonly isShown: boolean;
}

/** For a cell that calls nothing: what its term means, or else how to begin. */
function Idle({ workbook, cell }: { workbook: Workbook; cell: Cell }) {
  const { value: term } = useAnswer(() => termAt(workbook, cell), [workbook, cell]);
  if (term) return <TermHelp term={term} />;
  return (
    <div class="card">
      <p class="quiet">Select a price to see its Greeks and how far to trust it, or a term to see what it means.</p>
      <p class="quiet">To get a price, open Trade or Examples, or type:</p>
      <code>=SGPUT(100, 1, 95, 1, 5%, 20%)</code>
      <p class="hint">Spots, weights, strike, years, rate and volatilities.</p>
    </div>
  );
}

function Unrecorded({ workbook, cell }: { workbook: Workbook; cell: Cell }) {
  const action = useAction();
  return (
    <div class="card">
      <p class="quiet">The pane has not seen this book being calculated. A long one takes a while.</p>
      <div class="buttons">
        <Button onClick={() => action.run(() => workbook.recalculate(cell.address))}>Calculate and show</Button>
      </div>
      {action.feedback}
    </div>
  );
}

interface FindingProps {
  readonly workbook: Workbook;
  readonly selection: Selection;
  /** Opens the Smile tab. */
  readonly onSmile: () => void;
}

function Finding({ workbook, selection, onSmile }: FindingProps) {
  switch (selection.state) {
    case "unreadable":
      return <Notice tone="bad">The selection could not be read: {selection.problem}</Notice>;
    case "busy":
      return (
        <div class="card busy">
          <p class="quiet">Calculating…</p>
          <ProgressBar />
        </div>
      );
    case "other":
      return <Idle workbook={workbook} cell={selection.cell} />;
    case "unrecorded":
      return <Unrecorded workbook={workbook} cell={selection.cell} />;
    case "unexplained":
      return (
        <p class="card quiet">
          No pricing call accounts for this cell’s value. An input may hold an error or the wrong kind of value, a table
          may have no room to spill, or the formula may not reach its call.
        </p>
      );
    case "priced":
      return (
        <>
          {selection.outcomes.map((outcome, i) => (
            <Fragment key={i}>
              <OutcomeCard outcome={outcome} isValue={selection.isValue} onSmile={onSmile} />
              <Warnings warnings={outcome.warnings ?? []} />
            </Fragment>
          ))}
        </>
      );
  }
}

const hasDetails = ({ result, ladder, grid, book }: Outcome) => Boolean(result ?? ladder ?? grid ?? book);

function Details({ selection: { cell, outcomes }, ...props }: Props & { selection: Explained }) {
  const detailed = outcomes.filter(hasDetails);
  const [index, setIndex] = useState(0);
  if (detailed.length === 0) return null;
  const outcome = detailed[index];
  const { trade, result, assetNames, ladder, grid, book, problem } = outcome;
  return (
    <>
      {detailed.length > 1 && (
        <section>
          <SelectField
            label="Details of"
            value={index}
            options={detailed.map(({ id }, i) => [i, `Call ${i + 1}, ${id}`])}
            onChange={setIndex}
          />
        </section>
      )}
      {/* One line for each view that an outcome may have, in the order in which a trader wants them. */}
      <Fragment key={index}>
        {book && <BookSections {...{ outcome, book, cell }} {...props} />}
        {ladder && <LadderPlot ladder={ladder} names={assetNames} />}
        {grid && <GridMap grid={grid} names={assetNames} />}
        {trade && result && problem === undefined && (
          <TraderSections {...{ outcome, trade, result, cell }} {...props} />
        )}
        {trade?.type === "note" && <Reading part="schedule" {...{ trade, assetNames }} />}
        {trade && result && <Diagnostics cell={cell} priced={{ trade, result }} {...props} />}
        {trade && hasMarketToShow(trade) && <Reading part="market" {...{ trade, assetNames }} />}
      </Fragment>
    </>
  );
}

/** @param serial the selection's own number, so that nothing that was worked out for one is shown for the next */
export function ResultView({ selection, serial, onSmile, ...props }: Props & FindingProps & { serial: number }) {
  const { workbook } = props;
  const cell = "cell" in selection ? selection.cell : undefined;
  return (
    <>
      <section aria-label="Selected cell" data-state={selection.state}>
        <div class="stack tight">
          {cell && <h2>{cell.address}</h2>}
          {cell?.formula && <code class="formula">{cell.formula}</code>}
        </div>
        <div class="stack" role="status">
          <Finding {...{ workbook, selection, onSmile }} />
          {cell?.formula && selection.state !== "busy" && <LeftOutTerms key={serial} workbook={workbook} cell={cell} />}
        </div>
      </section>
      {selection.state === "priced" && <Details key={serial} selection={selection} {...props} />}
    </>
  );
}
