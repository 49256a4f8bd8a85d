// The workbooks to start from: a blank one, and for a first visit the first of the pane's examples.
import { basket } from "../taskpane/examples/basket.js";
import { SHEET_DEFAULTS, type Snapshot, snapshotOf } from "./snapshot.js";
import { cellMatrix } from "./univer-cells.js";

export function blankWorkbook(): Snapshot {
  return snapshotOf("Untitled", [{ ...SHEET_DEFAULTS, name: "Sheet1" }]);
}

export function exampleWorkbook(): Snapshot {
  const sheet = {
    ...SHEET_DEFAULTS,
    id: "basket",
    name: basket.sheet,
    columnData: Object.fromEntries(basket.widths.map((w, j) => [j, { w }])),
    rowData: { 0: { h: 40 } },
    cellData: cellMatrix({ row: 0, column: 0 }, basket.cells),
  };
  // The cursor starts on a price, so that the pane has one to show.
  return { ...snapshotOf("Example", [sheet]), custom: { cursor: { sheet: 0, cell: basket.cursor } } };
}
