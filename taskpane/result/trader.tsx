// What a trader reads after the price: its Greeks, its value against spot, and the buttons that take those to the sheet.
import type { Landmarks } from "../../src/pricing/landmarks.js";
import { assetNamesFor } from "../../src/text/assets.js";
import type { Outcome } from "../outcome.js";
import { pool } from "../pool.js";
import { useAnswer } from "../ui/answer.js";
import { Notice } from "../ui/controls.js";
import type { Cell, Workbook } from "../workbook.js";
import { useFollowUp } from "./follow-up.js";
import { Greeks } from "./greeks.js";
import { InsertButtons } from "./insert.js";
import type { Priced } from "./solver.js";
import { ValuePlot } from "./value-plot.js";

interface Props extends Priced {
  readonly workbook: Workbook;
  readonly cell: Cell;
  /** Whether the tab is in view. */
  readonly isShown: boolean;
}

export interface TraderProps extends Props {
  readonly landmarks: Landmarks;
  readonly names: readonly string[];
}

export function TraderSections({
  outcome: { id, greeks, assetNames, leading },
  ...given
}: Props & { outcome: Outcome }) {
  const { trade } = given;
  const { value: landmarks, failure } = useAnswer(
    (signal) => pool.run({ kind: "landmarks", input: trade }, { signal }),
    [trade],
  );
  const asked = useFollowUp(async (signal) => greeks ?? pool.greeks({ ...trade, units: "desk" }, { signal }), given);
  if (!landmarks) {
    return failure ? (
      <section>
        <Notice tone="bad">{failure.message}</Notice>
      </section>
    ) : null;
  }
  const props = { ...given, landmarks, names: assetNamesFor(landmarks.spots.length, landmarks.names ?? assetNames) };
  return (
    <>
      <Greeks {...props} answer={greeks ? { value: greeks } : asked} showsAll={greeks !== undefined} />
      <section>
        {/* The pool puts brief work first, so the plot's many prices would keep the Greeks waiting. */}
        <ValuePlot {...props} isShown={given.isShown && !asked.isPending} />
      </section>
      {leading && (
        <section>
          <InsertButtons {...props} {...{ id, leading }} />
        </section>
      )}
    </>
  );
}
