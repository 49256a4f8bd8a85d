// What 01/02/2027 means is for a whole book to settle, as it is for a whole column of a history.
import { FIELD_ORDERS } from "../time/date.js";
import type { Entry } from "../cells/entry.js";
import { type Cell, isFilled } from "../text/grid.js";
import { ordersFitting } from "../terms/calendar.js";
import { requireTerm } from "../terms/names.js";
import { holdsTimes } from "../terms/terms.js";
import type { Column } from "./book-header.js";

const DATE_ORDER = requireTerm("dateOrder");

export class DateOrderPoll {
  private orders = FIELD_ORDERS;
  private readonly dated: number[];
  private readonly stated: number;

  constructor(
    columns: readonly Column[],
    private readonly shared: readonly Entry[],
  ) {
    const terms = columns.map((column) => (typeof column === "object" ? column.term : undefined));
    this.dated = terms.flatMap((term, j) => (term && holdsTimes(term) ? j : []));
    this.stated = terms.indexOf(DATE_ORDER);
    for (const { term, cells } of shared) if (holdsTimes(term)) this.orders = ordersFitting(cells, this.orders);
  }

  /** A row that states its own order has no say. */
  count(row: readonly Cell[]): void {
    if (isFilled(row[this.stated] ?? 0)) return;
    for (const j of this.dated) this.orders = ordersFitting(row[j], this.orders);
  }

  /** The shared terms, after the order if only one fits every date. Otherwise each row is left to settle its own. */
  get terms(): readonly Entry[] {
    return this.orders.length === 1 ? [{ term: DATE_ORDER, cells: [this.orders] }, ...this.shared] : this.shared;
  }
}
