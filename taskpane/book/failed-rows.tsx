// The rows of a book that failed, each with its message and a button that goes to it.
import type { RowFailure } from "../../src/terms/book.js";
import { formatCount } from "../format.js";
import { isBareCall, splitCall } from "../formula.js";
import type { Outcome } from "../outcome.js";
import { areaFrom, cellAt, localAddress } from "../sheet/address.js";
import { areaNamed } from "../sheet/selected.js";
import { useAction } from "../ui/action.js";
import { useAnswer } from "../ui/answer.js";
import { Button } from "../ui/controls.js";
import { inWords } from "../words.js";
import type { Cell, Workbook } from "../workbook.js";

interface Props {
  readonly workbook: Workbook;
  readonly cell: Cell;
  readonly outcome: Outcome;
  /** The first of those that `failed`. */
  readonly failures: readonly RowFailure[];
  readonly failed: number;
}

const MOST_LISTED = 50;

export function FailedRows({ workbook, cell: { address, formula = "" }, outcome, failures, failed }: Props) {
  const action = useAction();
  const { value: table } = useAnswer(() => {
    const argument = isBareCall(formula) && splitCall(formula).args[outcome.id === "SGSTRESS" ? 1 : 0];
    return argument ? areaNamed(workbook, argument.trim(), cellAt(address).sheet) : undefined;
  }, [workbook, address, formula]);
  return (
    <>
      <ul class="stack" aria-label="Failed rows">
        {failures.slice(0, MOST_LISTED).map(({ row, id, message }) => {
          const cells = table && areaFrom(table, row - 1, 0, 1, table.columns);
          return (
            <li key={row} class="notice bad">
              <div class="heading">
                <h3>
                  {[id, `row ${row} of the table`]
                    .filter((part) => part !== undefined)
                    .join(", ")
                    .replace(/^row/, "Row")}
                </h3>
                {cells && (
                  <Button small onClick={() => action.run(() => workbook.select(cells))}>
                    Go to {localAddress({ ...cells, columns: 1 })}
                  </Button>
                )}
              </div>
              <p>{inWords(message)}</p>
            </li>
          );
        })}
      </ul>
      {failed > MOST_LISTED && <p class="hint">And {formatCount(failed - MOST_LISTED)} more.</p>}
      {action.feedback}
    </>
  );
}
