// Buttons that put a trade's Greeks, a what-if or an implied term into its sheet, as formulas on the same cells.
import { useState } from "preact/hooks";
import { termsOfCall } from "../formula.js";
import { cellAt, localAddress } from "../sheet/address.js";
import { type Inserted, placeBelow } from "../sheet/place.js";
import { readTyped } from "../typed.js";
import { useAction } from "../ui/action.js";
import { Button, SelectField, TextField } from "../ui/controls.js";
import type { Position } from "../workbook.js";
import { greeksBlock, impliable, impliedBlock, solvedLabel, type Source, whatIfBlock } from "./risk-blocks.js";
import type { TraderProps } from "./trader.js";

type Layout = (source: Source, corner: Position) => Inserted;

interface Props extends TraderProps {
  readonly id: string;
  readonly leading: readonly (string | undefined)[];
}

export function InsertButtons({ workbook, cell, id, leading, trade, result, landmarks }: Props) {
  const action = useAction();
  const unknowns = impliable(trade, landmarks);
  const [isSolving, setSolving] = useState(false);
  const [unknown, setUnknown] = useState(unknowns[0]);
  // A note is solved for par.
  const [target, setTarget] = useState(
    String(trade.type === "note" ? result.notional : Number(result.price.toPrecision(4))),
  );
  const terms = termsOfCall(cell.formula ?? "", id, leading);
  if (terms === undefined) {
    return <p class="hint">To insert Greeks or a what-if, select a formula with one call, on plain references.</p>;
  }
  const source = { address: localAddress(cellAt(cell.address)), terms, trade, landmarks };
  const run = (layout: Layout) =>
    action.run((confirm) =>
      placeBelow(workbook, cellAt(cell.address).sheet, (corner) => layout(source, corner), confirm),
    );
  return (
    <div class="stack" role="group" aria-label="Insert in the sheet">
      <h3>Insert in the sheet, as live formulas</h3>
      <div class="buttons even">
        <Button label="Insert Greeks" disabled={action.isBusy} onClick={() => run(greeksBlock)}>
          Greeks
        </Button>
        <Button label="Insert what-if" disabled={action.isBusy} onClick={() => run(whatIfBlock)}>
          What-if
        </Button>
        <Button isOpen={isSolving} onClick={() => setSolving(!isSolving)}>
          Implied…
        </Button>
      </div>
      {isSolving && (
        <>
          <div class="pair">
            <SelectField
              label="Solve for"
              value={unknown}
              options={unknowns.map((name) => [name, solvedLabel(name)])}
              onChange={setUnknown}
            />
            <TextField label="Target price" value={target} onInput={setTarget} />
          </div>
          <div class="buttons">
            <Button
              primary
              disabled={action.isBusy}
              onClick={() =>
                run((from, corner) => impliedBlock(from, corner, unknown, readTyped("Target price", target)))
              }
            >
              Insert and solve
            </Button>
          </div>
        </>
      )}
      {action.feedback}
    </div>
  );
}
