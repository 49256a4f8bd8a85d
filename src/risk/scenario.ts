// One set of terms, and the trades that result from varying some of them.
import { blankWarnings } from "../cells/blanks.js";
import { type Entry, lastOf, type Value } from "../cells/entry.js";
import { type Cell, isFilled } from "../text/grid.js";
import { mergeSome } from "../cells/merge.js";
import { takesZero } from "../cells/slips.js";
import { readTime, readValue } from "../cells/value.js";
import { PricingError } from "../errors.js";
import { requireTerm } from "../terms/names.js";
import { holdsTimes, type NumericTerm, type Term, type TermName } from "../terms/terms.js";
import type { Trade } from "../terms/trade.js";
import { readTermNumber } from "../terms/values.js";
import { type Draft, setEntries } from "./entries.js";
import { withYieldsHeld } from "./forwards.js";
import type { EntryVariable, Variable } from "./variable.js";

export interface Setting {
  readonly variable: Variable;
  readonly cell: Cell;
}

const SPOTS = requireTerm("spots");

function readEntry({ name, term, at }: EntryVariable, cell: Cell): number {
  // An entry is only put in its place, so a tenor or a date can go there as text.
  const value = holdsTimes(term) ? (readTime(name, cell) as number) : readTermNumber(name, cell, () => "the value");
  if (value !== 0 || (takesZero(term) && at[0] !== at[1])) return value;
  throw new PricingError(name, "the value is blank or 0, but must be filled in and not 0.");
}

export class Scenarios {
  private readonly entries: readonly Entry[];
  /** Each shared term is read once for each number of assets, however many trades are made of it. */
  private readonly values: Map<Entry, Map<number, Value>>;

  /** @param variables what every scenario sets, so that the terms may leave those entries blank */
  constructor(entries: readonly Entry[], variables: readonly Variable[] = []) {
    this.entries = entries.map((entry) => ({
      ...entry,
      varied: variables.flatMap((one) => (one.kind === "entry" && one.term === entry.term ? one.at : [])),
    }));
    this.values = new Map(this.entries.map((entry) => [entry, new Map()]));
  }

  private readonly read = (entry: Entry, assets: number): Value => {
    const known = this.values.get(entry);
    const value = known?.get(assets) ?? readValue(entry, assets);
    known?.set(assets, value);
    return value;
  };

  has(name: TermName): boolean {
    return this.entries.some(({ term }) => term.name === name);
  }

  /** What the shared terms give for a choice or a list. */
  shared(term: Term): Value | undefined {
    const entry = lastOf(this.entries, term);
    return entry && this.read(entry, 0);
  }

  private get hasSpots(): boolean {
    const spots = lastOf(this.entries, SPOTS);
    return spots?.cells.some((row) => row.some(isFilled)) ?? false;
  }

  /** One if the shared terms have no spots or leave them blank, as they may when the spot is what varies. */
  get assets(): number {
    return this.hasSpots ? (this.shared(SPOTS) as number[]).length : 1;
  }

  /** One number for `spots` is every asset's. */
  private wholeEntry({ variable: { term }, cell }: Setting): Entry {
    return { term, cells: [new Array<Cell>(term === SPOTS ? this.assets : 1).fill(cell)] };
  }

  /**
   * Whole terms are set first and then single entries, whatever the order of the settings.
   * @param later more terms, which override the shared ones
   */
  draft(settings: readonly Setting[], later: readonly Entry[] = []): Draft {
    const wholes = settings.filter(({ variable }) => variable.kind === "term").map((one) => this.wholeEntry(one));
    const draft = mergeSome([...this.entries, ...later, ...wholes], this.read);
    const byTerm = new Map<NumericTerm, [EntryVariable, number][]>();
    for (const { variable, cell } of settings) {
      if (variable.kind !== "entry") continue;
      if (!byTerm.has(variable.term)) byTerm.set(variable.term, []);
      byTerm.get(variable.term)?.push([variable, readEntry(variable, cell)]);
      if (variable.name === "spots[1]") draft.spots ??= [NaN];
    }
    for (const [term, entries] of byTerm) setEntries(draft, term, entries);
    return draft;
  }

  /** On the blanks that a trade was read from. */
  warnings(trade: Trade, later: readonly Entry[]): string[] {
    return blankWarnings([...this.entries.filter(({ read }) => !read), ...later], trade);
  }

  /** A trade that was varied, as a move away from the market of the shared terms. */
  moved(draft: Draft): Trade {
    return withYieldsHeld(this.withInitialSpots(draft), () => this.draft([])) as unknown as Trade;
  }

  /** A note that gives no initial spots was struck at those of the shared terms, whatever its spots become. */
  private withInitialSpots(draft: Draft): Draft {
    if (draft.type !== "note" || draft.initialSpots !== undefined) return draft;
    const struck = this.hasSpots ? (this.shared(SPOTS) as number[]) : [0];
    if (!struck.includes(0)) return String(struck) === String(draft.spots) ? draft : { ...draft, initialSpots: struck };
    throw new PricingError("initialSpots", "is required, since a note's spots vary and the terms leave one blank.");
  }
}
