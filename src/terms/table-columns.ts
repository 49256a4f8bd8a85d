// A market's table with a column for each asset, laid out once, from which each trade takes its own columns.
import type { AssetNames } from "./assets.js";
import { filledWidth, findLayout, isGiven, isWord, type Layout } from "./table-layout.js";
import { assetOf, columnFinder, columnsOf, withNamingLabels } from "./table.js";
import type { NumericTerm } from "./terms.js";

export class TableColumns {
  private readonly layout: Layout;
  private readonly width: number;
  /** Undefined if no label names an asset. */
  private readonly columnOf?: (asset: number) => number;

  constructor(
    private readonly term: NumericTerm,
    private readonly value: unknown,
    private readonly names: AssetNames,
  ) {
    const layout = (this.layout = withNamingLabels(findLayout(term, value, names.list.length), names.list));
    const named = layout.labels.map((label) => names.find(String(label)) ?? assetOf(label, names.list));
    this.columnOf = columnFinder(term, layout, names.list, named);
    this.width = filledWidth(layout);
  }

  /** Undefined if the table is already the trade's: one column for all, or one for each asset picked. */
  private columns(places: readonly number[]): number[] | undefined {
    if (this.columnOf) return places.map(this.columnOf);
    const { term, layout, names, width } = this;
    if (width > 1 && width === places.length && layout.width < names.list.length) return undefined;
    const all = columnsOf(term, layout, names.list.length);
    return all.some((column) => column !== 0) ? places.map((place) => all[place]) : undefined;
  }

  /** The table of the assets at these places, under their names. Undefined if it says that they pay nothing. */
  at(places: readonly number[]): unknown {
    const { term, layout } = this;
    const columns = this.columns(places);
    if (!columns) return this.value;
    const pays = ({ values }: Layout["lines"][number]) => columns.some((j) => isGiven(values[j]));
    if (term.blank === "none" && !layout.lines.some(pays)) return undefined;
    // A ticker such as 7203 or 3M must not pass for a row of the table.
    const labels = places.map((place) => this.names.list[place]).map((name) => (isWord(name) ? name : `[${name}]`));
    const corner = layout.heads[0]?.[0];
    const rows: unknown[][] = [[isWord(corner) ? corner : "time", ...labels]];
    // Each asset has its own ex-dates. A curve's rows stay, as its Greeks by time are by row.
    for (const { time, values } of term.name === "cashDividends" ? layout.lines.filter(pays) : layout.lines) {
      rows.push([time ?? null, ...columns.map((j) => values[j] ?? null)]);
    }
    return rows;
  }
}
