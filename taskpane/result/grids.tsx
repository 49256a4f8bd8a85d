// Which grids a price was made of, and what each contributed.
import { useMemo } from "preact/hooks";
import type { Diagnosis, GridReport } from "../../src/pricing/result.js";
import type { Trade } from "../../src/terms/trade.js";
import { formatDigits, formatNumber, formatPower, plural } from "../format.js";
import { pool } from "../pool.js";
import { useAnswer } from "../ui/answer.js";
import { Notice, ProgressBar, Table } from "../ui/controls.js";
import { ReadOnlyMap } from "../ui/heat-map.js";
import { project } from "./convergence.js";

/** Contributions are drawn by their logarithm, down to this many decades below the largest. */
const DECADES = 12;
const MOST_AXES_NAMED = 5;

/** As in "65×5×3". With many axes, those that have one node are left out. */
function shapeOf({ nodes }: GridReport): string {
  if (nodes.length <= MOST_AXES_NAMED) return nodes.join("×");
  return nodes.flatMap((n, axis) => (n > 1 ? [`${n} on ${axis + 1}`] : [])).join(", ");
}

function GridPicture({ diagnosis: { grids, gridCount } }: { diagnosis: Diagnosis }) {
  const { axes, cells } = useMemo(() => project(grids), [grids]);
  const [across, down] = axes;
  const isFlat = down.nodes.length === 1;
  const logs = grids
    .filter(({ contribution }) => contribution)
    .map(({ contribution }) => Math.log10(Math.abs(contribution)));
  const top = logs.length > 0 ? Math.ceil(Math.max(...logs)) : 0;
  const bottom = Math.max(top - DECADES, Math.floor(Math.min(top - 1, ...logs)));
  const share = (size: number) => Math.min(1, Math.max(0, (Math.log10(size) - bottom) / (top - bottom)));
  // Even the least grid is tinted, to tell it from one that was not used.
  const heat = useMemo(
    () => cells.map((row) => row.map(({ grids, size }) => (grids ? 0.15 + 0.85 * share(size) : undefined))),
    [cells],
  );
  return (
    <>
      <p class="hint">
        {plural(gridCount, "grid")}
        {gridCount > grids.length && `, of which the ${grids.length} that added most are shown`}.
        {isFlat ||
          ` Nodes on axis ${across.axis + 1} run across, and on axis ${down.axis + 1} down. Empty cells were never needed.`}
      </p>
      {isFlat || (
        <ReadOnlyMap
          label="Contributions of the grids"
          rows={down.nodes.map(String)}
          columns={across.nodes.map(String)}
          heat={heat}
          describe={(i, j) => {
            const { grids, size } = cells[i][j];
            const what = grids ? `${plural(grids, "grid")}, adding ${formatNumber(size, 2)} in size` : "not used";
            return `${across.nodes[j]} × ${down.nodes[i]} nodes: ${what}`;
          }}
          scale={[
            [0.15, formatPower(bottom)],
            [1, formatPower(top)],
          ]}
        />
      )}
      <Table
        label="Grids, by contribution"
        head={["Nodes", "Level", "Contribution"]}
        rows={grids.map((grid, i) => [
          shapeOf(grid),
          grid.level,
          <span key={i} class="bar" style={{ "--share": `${100 * share(Math.abs(grid.contribution))}%` }}>
            {formatDigits(grid.contribution, 2)}
          </span>,
        ])}
      />
    </>
  );
}

/** The grids are not kept with a price, so this solves the trade again. */
export function Grids({ trade }: { trade: Trade }) {
  const { value, failure, isPending } = useAnswer(
    (signal) => pool.run({ kind: "diagnose", input: trade }, { signal }),
    [trade],
  );
  if (isPending) return <ProgressBar label="Collecting the grids" />;
  return value ? <GridPicture diagnosis={value} /> : <Notice tone="bad">{failure?.message}</Notice>;
}
