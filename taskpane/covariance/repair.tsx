// Offers the nearest valid correlation matrix, and shows what it would change.
import { useMemo, useState } from "preact/hooks";
import type { Repair } from "../../src/tasks/covariance.js";
import type { Matrix } from "../../src/terms/trade.js";
import { formatNumber } from "../format.js";
import { pool } from "../pool.js";
import { useAnswer } from "../ui/answer.js";
import { Button, Notice } from "../ui/controls.js";
import { assetLabels, ReadOnlyMap, signedHeat } from "../ui/heat-map.js";

interface Props {
  readonly names: readonly string[];
  readonly correlation: Matrix;
  readonly onApply: (correlation: Matrix) => void;
}

function Changes({ names, correlation, repair }: Omit<Props, "onApply"> & { repair: Repair }) {
  const { heat, largest } = useMemo(() => signedHeat(repair.changes), [repair]);
  const size = formatNumber(largest, 2);
  return (
    <>
      <h3>What would change</h3>
      <ReadOnlyMap
        label="Changes to the correlations"
        {...assetLabels(names)}
        heat={heat}
        text={(i, j) => (i === j ? "" : repair.changes[i][j].toFixed(2).replace(/^-(0\.00)$/, "$1"))}
        isSymmetric
        start={[repair.largestChange.row, repair.largestChange.column]}
        describe={(i, j) =>
          `${names[i]} with ${names[j]}: ${formatNumber(correlation[i][j])} becomes ${formatNumber(repair.correlation[i][j])}`
        }
        scale={[
          [-1, `−${size}`],
          [1, `+${size}`],
        ]}
      />
      <p class="hint">
        No entry moves by more than {size}. The Frobenius distance is {formatNumber(repair.distance, 2)}.
      </p>
    </>
  );
}

export function RepairOffer({ names, correlation, onApply }: Props) {
  const [asked, setAsked] = useState<Matrix>();
  const isAsked = asked === correlation;
  const { value, failure, isPending } = useAnswer(
    (signal) => (isAsked ? pool.run({ kind: "repairCorrelation", input: correlation }, { signal }) : undefined),
    [isAsked, correlation],
  );
  const repair = isPending ? undefined : value;
  return (
    <>
      {repair && <Changes names={names} correlation={correlation} repair={repair} />}
      {failure && !isPending && <Notice tone="bad">{failure.message}</Notice>}
      <div class="buttons">
        {/* One button all along, so that it keeps the focus. */}
        <Button
          primary
          disabled={isAsked && !repair}
          onClick={() => (repair ? onApply(repair.correlation) : setAsked(correlation))}
        >
          {repair ? "Apply" : isAsked && isPending ? "Searching…" : "Find the nearest valid matrix"}
        </Button>
        {isAsked && <Button onClick={() => setAsked(undefined)}>Cancel</Button>}
      </div>
    </>
  );
}
