// From prices on shared dates to the log returns that go into the estimate: none across a gap, and none of a split.
import { dateOf, FIELD_ORDERS, showDate } from "../time/date.js";
import { PricingError, show } from "../errors.js";
import type { Joined } from "./join.js";
import type { HistoryOptions } from "./options.js";
import { describeRatio, findJumps, type Jump } from "./splits.js";

const GAPS_LISTED = 3;

/** Where a shared row is: its date if it has one that is certain, and otherwise its number. */
export function placeOf({ keys, tracks, places }: Joined, i: number, isDated: boolean): string {
  return isDated ? showDate(keys[i]) : `row ${tracks[0].series.timeline.rows[places[0][i]]}`;
}

function describeMove({ tracks, places, keys }: Joined, { asset, step }: Jump, isDated: boolean): string {
  const { name, numbers, series } = tracks[asset];
  const [from, to] = [step, step + 1].map((i) => places[asset][i]);
  const at = (i: number) => `${show(numbers[i])} in row ${series.timeline.rows[i]}`;
  const ratio = Number((numbers[from] / numbers[to]).toPrecision(3));
  const date = isDated ? ` (${showDate(keys[step + 1])})` : "";
  return `${show(name)} goes from ${at(from)} to ${at(to)}${date}, a ratio of ${ratio}`;
}

/** The jumps that the user calls real, each by the date or the row on which it lands. */
function findReal({ tracks, places, keys }: Joined, jumps: readonly Jump[], items: readonly string[]): Set<Jump> {
  const real = items.flatMap((item) => {
    const days = FIELD_ORDERS.map((order) => dateOf(item, order));
    const named = jumps.filter(({ asset, step }) => {
      const { rows, days: isDated } = tracks[asset].series.timeline;
      return Number(item) === rows[places[asset][step + 1]] || (isDated && days.includes(Math.floor(keys[step + 1])));
    });
    if (named.length > 0) return named;
    throw new PricingError("realMoves", `${show(item)} is not the date or the row of a move that looks like a split.`);
  });
  return new Set(real);
}

/**
 * Each asset's log returns, oldest first, and a sentence on each thing that was done to them.
 * @param isGap for each step, whether it is too long to count as one period
 */
export function returnsOf(joined: Joined, isGap: readonly boolean[], isDated: boolean, options: HistoryOptions) {
  const { tracks, places } = joined;
  const { splits = "refuse", realMoves = [] } = options;
  const all = tracks.map(({ numbers }, j) =>
    isGap.map((gap, t) => (gap ? NaN : Math.log(numbers[places[j][t + 1]] / numbers[places[j][t]]))),
  );
  const gaps = isGap.flatMap((gap, t) => (gap ? t : []));
  const notes = gaps.slice(0, GAPS_LISTED).map((t) => {
    const [from, to] = [t, t + 1].map((i) => placeOf(joined, i, isDated));
    return `Left out the return across the gap from ${from} to ${to}.`;
  });
  if (gaps.length > GAPS_LISTED) notes.push(`Left out the returns across ${gaps.length - GAPS_LISTED} more gaps.`);

  const jumps = findJumps(
    all,
    tracks.map(({ field }) => field === "adjusted"),
  );
  const real = findReal(joined, jumps, realMoves);
  const leftOut = new Set(gaps);
  for (const jump of jumps) {
    const [move, kind] = [describeMove(joined, jump, isDated), describeRatio(jump.ratio)];
    if (splits === "keep" || real.has(jump)) {
      notes.push(`${move}. Kept as a real move.`);
    } else if (splits === "refuse") {
      const more = jumps.length - real.size > 1 ? ` There are ${jumps.length - real.size} such moves.` : "";
      const cure = "Set splits to adjust, or to keep if the move is real.";
      throw new PricingError("splits", `${move}, which looks like ${jump.fits ? kind : "a split"}. ${cure}${more}`);
    } else if (jump.fits) {
      all[jump.asset][jump.step] += Math.log(jump.ratio);
      notes.push(`${move}. Adjusted for ${kind}.`);
    } else {
      leftOut.add(jump.step);
      notes.push(`${move}. That is no usual ratio, so the return is left out.`);
    }
  }
  return { returns: all.map((own) => own.filter((_, t) => !leftOut.has(t))), notes };
}
