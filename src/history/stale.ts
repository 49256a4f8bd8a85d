// Finds prices that a vendor filled in from the last trade. Their zero returns would lower volatilities and correlations.
import { weekdayOf } from "../time/date.js";
import { share } from "./statistics.js";

/** A shorter run of unchanged prices is a holiday, or chance. */
const SHORTEST_RUN = 4;
/** A run is stale if an asset that trades would show one so long less often than this. */
const CHANCE = 0.001;
/** An asset with fewer moves than this, or unchanged more often than this, is pegged or seldom traded. */
const FEWEST_MOVES = 10;
const MOST_UNCHANGED = 0.3;

/** The places of the prices on days of the week when the asset never moves, as filled-in weekends. */
export function closedDays(prices: readonly number[], days: readonly number[]): number[] {
  const byWeekday = Array.from({ length: 7 }, (): number[] => []);
  prices.forEach((price, i) => price > 0 && prices[i - 1] > 0 && byWeekday[weekdayOf(days[i])].push(i));
  if (byWeekday.some(({ length }) => length < 2)) return [];
  const unchanged = byWeekday.map((places) => share(places, (i) => prices[i] === prices[i - 1]));
  if (unchanged.filter((part) => part <= 0.5).length < 5) return [];
  return byWeekday.filter((_, weekday) => unchanged[weekday] >= 0.9).flat();
}

/** The places of the copies in each long run of one price: a suspension, a delisting, or the time before a listing. */
export function staleRuns(prices: readonly number[]): number[][] {
  const runs: number[][] = [];
  prices.forEach((price, i) => {
    const run = runs.at(-1);
    if (run && prices[run[0]] === price) run.push(i);
    else if (price > 0) runs.push([i]);
  });
  const moves = runs.length - 1;
  const pauses = runs.reduce((count, { length }) => count + (length > SHORTEST_RUN ? 0 : length - 1), 0);
  const unchanged = (pauses + 1) / (pauses + moves + 2);
  if (moves < FEWEST_MOVES || unchanged > MOST_UNCHANGED) return [];
  return runs
    .filter(({ length }) => length > SHORTEST_RUN && moves * unchanged ** (length - 1) < CHANCE)
    .map((run) => (run === runs[0] ? run.slice(0, -1) : run.slice(1)));
}
