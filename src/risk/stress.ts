// A book's profit or loss in each of many scenarios. Each trade goes to a worker once, with the scenarios that move it.
import { counted, PricingError } from "../errors.js";
import type { Repriced } from "../pricing/repricing.js";
import { assetKey, AssetNames } from "../terms/assets.js";
import { BookError, type RowFailure, type StressResult } from "../terms/book.js";
import { countCorrelated } from "../terms/model-rules.js";
import type { Shifts, Trade } from "../terms/trade.js";
import type { Cell } from "../text/grid.js";
import type { Holding } from "./book-row.js";
import { type Moves, type Reach, shiftsOn } from "./moves.js";
import { NotAvailable, type Outcome, unconvergedMessage } from "./outcome.js";
import {
  bookError,
  failureOf,
  nameOfRow,
  namesOfTrade,
  type Part,
  type RowName,
  RowNotes,
  type Total,
} from "./totals.js";

export interface StressRow {
  /** Counted from 1, as the scenarios' source shows it. */
  readonly row: number;
  readonly label?: Cell;
  readonly outcome: Outcome<Omit<StressResult, "label">>;
}

export interface StressReport {
  readonly scenarios: readonly StressRow[];
  /** On the book's rows. Each names its own. */
  readonly warnings: readonly string[];
}

interface Sums {
  profit: number;
  error: number;
  /** The first row that fails in this scenario, and how many do. */
  failure?: RowFailure;
  failed: number;
  /** The first row that pays while the days pass, what all of them pay, and how many do. */
  payer?: RowName;
  paid: number;
  payers: number;
}

function warningOfPayments({ payer, paid, payers }: Sums): string[] {
  if (!payer) return [];
  const who = `${nameOfRow(payer)}${payers > 1 ? ` and ${counted(payers - 1)} more` : ""}`;
  return [`days: the profit counts ${Number(paid.toPrecision(8))} that falls due meanwhile, from ${who}.`];
}

export class Stress implements Total<"reprice", StressReport> {
  readonly notes = new RowNotes();
  private readonly sums: Sums[];
  private readonly ofAll: Reach;
  /** The shifts of one asset, by its key. */
  private readonly byAsset = new Map<string, number[]>();
  /** Where the market has no names: those that the rows have given, and the most assets in one. */
  private readonly met = { names: new Set<string>(), assets: 0 };

  constructor(
    private readonly moves: Moves,
    private readonly market: AssetNames,
  ) {
    this.sums = moves.moves.map(() => ({ profit: 0, error: 0, failed: 0, paid: 0, payers: 0 }));
    this.ofAll = moves.shifts.flatMap(({ term, asset }, shift) => (asset === undefined ? { shift, term } : []));
    moves.shifts.forEach(({ asset }, shift) => {
      if (asset !== undefined) this.byAsset.set(assetKey(asset), [...(this.byAsset.get(assetKey(asset)) ?? []), shift]);
    });
  }

  private reachOf(trade: Trade, names: readonly string[]): Reach {
    const isNameless = this.market.list.length === 0;
    if (isNameless) {
      for (const name of names) this.met.names.add(name);
      this.met.assets = Math.max(this.met.assets, names.length);
    }
    const hasPairs = countCorrelated(trade.model, names.length) > 1;
    const reach = this.ofAll.filter(({ term }) => hasPairs || term.name !== "correlationShift");
    names.forEach((name, place) => {
      // Where the assets have no names, a number is a place in each trade.
      const keys = new Set([...(isNameless ? [String(place + 1)] : []), assetKey(name)]);
      for (const shift of [...keys].flatMap((key) => this.byAsset.get(key) ?? [])) {
        reach.push({ shift, term: this.moves.shifts[shift].term, place });
      }
    });
    return reach;
  }

  partOf(row: RowName, holding: Holding): Part<"reprice"> {
    const { trade } = holding;
    const names = namesOfTrade(trade, this.market);
    const reach = this.reachOf(trade, names);
    // Scenarios that differ only in other names are one to this trade.
    const [shifts, known]: [Shifts<number[]>[], Map<string, number>] = [[], new Map<string, number>()];
    const places = this.moves.moves.map(({ values }) => {
      const own = values instanceof Error || trade.position === 0 ? undefined : shiftsOn(reach, values, names.length);
      if (!own) return undefined;
      const key = JSON.stringify(own);
      if (!known.has(key)) known.set(key, shifts.push(own) - 1);
      return known.get(key);
    });
    return {
      task: { kind: "reprice", input: { trade, shifts } },
      add: (found) => this.add(row, holding, places, found),
    };
  }

  private add(row: RowName, { trade, warnings }: Holding, places: readonly (number | undefined)[], found: Repriced) {
    const { base, changes } = found;
    if (!base.converged) throw new NotAvailable(unconvergedMessage(base));
    this.notes.warn(row, [...warnings, ...base.warnings]);
    const { position = 1 } = trade;
    places.forEach((place, k) => {
      if (place === undefined) return;
      const [change, sums] = [changes[place], this.sums[k]];
      if ("profit" in change) {
        sums.profit += position * change.profit;
        sums.error += Math.abs(position) * change.error;
        if (change.paid === 0) return;
        sums.payer ??= { row: row.row, id: row.id };
        sums.paid += position * change.paid;
        sums.payers++;
        return;
      }
      const error =
        "term" in change ? new PricingError(change.term, change.problem) : new NotAvailable(unconvergedMessage(change));
      sums.failure ??= failureOf(row, error);
      sums.failed++;
    });
  }

  /** Where only the rows name their assets, a misspelt name shows once they have all been read. */
  private checkNames(): void {
    if (this.market.list.length > 0 || this.met.assets === 0) return;
    const names = new AssetNames([...this.met.names]);
    for (const { name, asset } of this.moves.shifts) {
      if (asset === undefined || names.find(asset) !== undefined) continue;
      const place = names.place(name, asset);
      if (place >= 0 && place < this.met.assets) continue;
      throw new PricingError(name, `there is no such entry, as no trade has more than ${this.met.assets} assets.`);
    }
  }

  result(): StressReport {
    this.notes.check();
    this.checkNames();
    const scenarios = this.moves.moves.map(({ row, label, values, warnings }, k): StressRow => {
      const sums = this.sums[k];
      const { profit, error, failure, failed } = sums;
      if (values instanceof Error) return { row, label, outcome: values };
      if (failure)
        return { row, label, outcome: bookError([failure], failed, `Scenario ${label ?? k + 1} has no total`) };
      return { row, label, outcome: { profit, error, warnings: [...warnings, ...warningOfPayments(sums)] } };
    });
    return { scenarios, warnings: this.notes.warnings };
  }
}

/** As the library gives them. A scenario that failed fails them all, and each has the book's warnings. */
export function stressResults({ scenarios, warnings }: StressReport): StressResult[] {
  return scenarios.map(({ row, label, outcome }) => {
    if (!(outcome instanceof Error)) {
      const named = label === undefined ? {} : { label: label as string | number };
      return { ...named, ...outcome, warnings: [...outcome.warnings, ...warnings] };
    }
    if (outcome instanceof BookError || !(outcome instanceof PricingError)) throw outcome;
    throw new PricingError(outcome.term, `in scenario ${label ?? row}, ${outcome.problem}`);
  });
}
