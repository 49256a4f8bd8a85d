// Why a price can be trusted: its convergence, its grids, a finer price and a second opinion.
import { convergenceTable } from "../../functions/tables.js";
import type { PriceResult } from "../../src/pricing/result.js";
import { formatCount, formatError, formatNumber, formatPrice } from "../format.js";
import { isBareCall, withTerm } from "../formula.js";
import { addressOf, cellAt } from "../sheet/address.js";
import { columnHead, CONVERGENCE_FORMATS } from "../sheet/cells.js";
import { type Confirm, place } from "../sheet/place.js";
import { exactText } from "../typed.js";
import { useAction } from "../ui/action.js";
import { Button, Disclosure, Table } from "../ui/controls.js";
import type { Cell, Workbook } from "../workbook.js";
import { hasGrids, isSimulated, nextRefinement, type Refinement } from "./convergence.js";
import { CrossCheck } from "./cross-check.js";
import { Expansions, hasExpansions } from "./expansions.js";
import { Effort, PriceFigure } from "./figure.js";
import { Grids } from "./grids.js";
import { BandPlot, ErrorPlot } from "./plots.js";
import { type Priced, SolverStatus, useSolver } from "./solver.js";

interface Props {
  readonly workbook: Workbook;
  readonly cell: Cell;
  readonly priced: Priced;
  /** Whether the tab is in view. */
  readonly isShown: boolean;
}

/** The table goes level with the cell, clear of all that the sheet holds. */
async function insertTable(workbook: Workbook, cell: Cell, result: PriceResult, confirm: Confirm): Promise<string> {
  const { sheet, row } = cellAt(cell.address);
  const used = await workbook.usedArea(sheet);
  const [head, ...rows] = convergenceTable(result);
  const block = [
    head.map((name) => columnHead(String(name))),
    ...rows.map((entries) => entries.map((value, j) => ({ value, style: { format: CONVERGENCE_FORMATS[j] } }))),
  ];
  const area = await place(workbook, { sheet, row, column: used.column + used.columns + 1 }, block, confirm);
  return `Inserted at ${addressOf(area)}.`;
}

async function adopt(workbook: Workbook, cell: Cell, { term, value }: Refinement, confirm: Confirm): Promise<void> {
  const area = cellAt(cell.address);
  const formula = withTerm(cell.formula ?? "", term, value);
  await confirm(`Change the formula in ${cell.address} to ${formula}?`, "Change");
  const { formulas } = await workbook.read(area);
  if (formulas[0][0] !== cell.formula) throw new Error(`${cell.address} has changed meanwhile, and was left alone.`);
  await workbook.write(area, [[{ formula }]]);
}

const wordsFor = ({ term, value }: Refinement) => `${term} ${exactText(value)}`;

function Refined({ workbook, cell, priced: { trade, result } }: Omit<Props, "isShown">) {
  const action = useAction();
  const asked: Refinement = trade.level
    ? { term: "level", value: trade.level }
    : { term: "tolerance", value: trade.tolerance ?? 0 };
  return (
    <div class="card" role="status">
      <h3>{result.converged ? `Refined to ${wordsFor(asked)}` : `The work limit came before ${wordsFor(asked)}`}</h3>
      <PriceFigure result={result} />
      <Effort result={result} />
      {result.converged && isBareCall(cell.formula ?? "") && (
        <div class="buttons">
          <Button
            disabled={action.isBusy}
            onClick={() => action.run((confirm) => adopt(workbook, cell, asked, confirm))}
          >
            Use in the cell
          </Button>
        </div>
      )}
      {action.feedback}
    </div>
  );
}

export function Diagnostics({ workbook, cell, priced: own, isShown }: Props) {
  const [solver, action] = [useSolver(), useAction()];
  const priced = solver.done ?? own;
  const { trade, result } = priced;
  const next = nextRefinement(trade, result);
  const live = solver.progress?.steps ?? [];
  const steps = live.length > result.steps.length ? live : result.steps;
  // A formula is worked out once, and has no levels to show.
  const hasLevels = result.method !== "analytic" || steps.length > 1;
  const isIterative = steps.some(({ iterations }) => iterations !== undefined);
  function refine(): void {
    if (typeof next !== "string") solver.start({ ...trade, [next.term]: next.value });
  }
  return (
    <>
      <section>
        <h2>Convergence</h2>
        <Effort result={own.result} />
        {(hasLevels || typeof next !== "string") && (
          <div class="buttons">
            {/* One button all along, so that it keeps the focus. */}
            <Button disabled={typeof next === "string"} onClick={solver.progress ? solver.cancel : refine}>
              {solver.progress ? "Cancel" : "Refine further"}
            </Button>
            {hasLevels && (
              <Button
                disabled={action.isBusy}
                onClick={() => action.run((confirm) => insertTable(workbook, cell, result, confirm))}
              >
                Insert table
              </Button>
            )}
          </div>
        )}
        {!solver.progress && (
          <p class="hint">{typeof next === "string" ? next : `Refining goes to ${wordsFor(next)}.`}</p>
        )}
        <SolverStatus solver={solver} />
        {action.feedback}
        {solver.done && <Refined workbook={workbook} cell={cell} priced={solver.done} />}
        {steps.length > 1 ? (
          <BandPlot steps={steps} method={result.method} />
        ) : (
          hasLevels && <p class="quiet">Only one level was solved, so there is nothing to plot yet.</p>
        )}
        <ErrorPlot steps={steps} method={result.method} />
      </section>
      <section class="disclosures">
        {hasLevels && (
          <Disclosure summary="Levels">
            <Table
              label="Levels"
              head={[
                "Level",
                isSimulated(result.method) ? "Paths" : "Points",
                "Price",
                "Error",
                ...(isIterative ? ["Iterations"] : []),
              ]}
              rows={steps.map(({ level, points, price, error, iterations }) => [
                level,
                formatCount(points),
                formatPrice(price, error),
                formatError(error),
                ...(isIterative ? [iterations === undefined ? "" : formatNumber(iterations, 3)] : []),
              ])}
            />
          </Disclosure>
        )}
        {hasGrids(result.method) && <Disclosure summary="Grids used">{isShown && <Grids trade={trade} />}</Disclosure>}
        {hasExpansions(own.trade) && (
          <Disclosure summary="Rank and order">{isShown && <Expansions trade={own.trade} />}</Disclosure>
        )}
        <Disclosure summary="Cross-check">
          <CrossCheck priced={priced} />
        </Disclosure>
      </section>
    </>
  );
}
