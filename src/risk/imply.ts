// The value of one number that gives a trade a wanted price, or the reason why no one value does.
import type { Entry } from "../cells/entry.js";
import { toGrid } from "../text/grid.js";
import { isDate, serialOf } from "../time/moment.js";
import { DAYS_A_YEAR } from "../time/tenor.js";
import { Calendar } from "../terms/calendar.js";
import { PricingError, show } from "../errors.js";
import { isNumericTerm, type NumericTerm, type TermName } from "../terms/terms.js";
import { Curve, type Point } from "./objective.js";
import { type Draft, setEntries, valueIn } from "./entries.js";
import { crossing, edge } from "./narrow.js";
import { NotAvailable, unconvergedMessage } from "./outcome.js";
import { Scenarios } from "./scenario.js";
import { secant } from "./secant.js";
import { type Span, spanOf } from "./span.js";
import type { Context } from "./concurrency.js";
import { type Lead, Survey } from "./survey.js";
import type { Variable } from "./variable.js";
import { impliedVolatility, isPlainOption } from "./volatility.js";

/** A price must settle its value to within this share of a step, such as half a point of volatility, or of the value. */
const RESOLUTION = { ofStep: 0.1, ofValue: 0.01 };
/** Above this share of notional, a smaller tolerance is worth suggesting. */
const IMPROVABLE = 1e-8;
/** Bisections for each end of a flat stretch, which a message gives to three digits. */
const FLAT_EDGE_STEPS = 10;
/** A price on no more points than this is worth refining for a message. */
const CHEAP_POINTS = 10_000;
/** Stands for the unknown while the other terms are read. Cells would refuse a 0. */
const PLACEHOLDER = 0.5;

/** A note's price is linear in these, but for an issuer's call, and only rises or only falls with the others. */
const LINEAR: readonly TermName[] = ["coupon", "maturityCoupon"];
const MONOTONE: readonly TermName[] = [...LINEAR, "knockIn", "couponBarrier", "strike"];

function resolutionAt(x: number, { step }: Span): number {
  return Math.max(RESOLUTION.ofStep * step, RESOLUTION.ofValue * Math.abs(x));
}

function brief(x: number, digits = 6): string {
  return show(Number(x.toPrecision(digits)));
}

/** An end of a range, which the search only comes near. */
function briefEnd(x: number, { step }: Span, digits = 4): string {
  return brief(Math.abs(x) < 1e-6 * step ? 0 : x, digits);
}

/** The library takes values that cells refuse, such as a volatility of 0, so the search sets them in the trade itself. */
function withValue(base: Draft, variable: Variable, x: number): Draft {
  const draft = { ...base };
  const { term } = variable;
  if (variable.kind === "entry") setEntries(draft, variable.term, [[variable, x]]);
  else draft[term.name] = term.name === "spots" ? (base.spots as number[]).map(() => x) : x;
  return draft;
}

interface Given {
  /** NaN if the terms give none. */
  readonly value: number;
  /** Where the terms give a date: the serial of today, in their date system. */
  readonly today?: number;
}

function givenValue(scenarios: Scenarios, variable: Variable): Given {
  const [term, at] = [variable.term as NumericTerm, variable.kind === "entry" ? variable.at : []];
  try {
    const draft = scenarios.draft([]);
    if (term.unit !== "years") return { value: valueIn(draft, term, at) };
    const calendar = new Calendar(new Map(Object.entries(draft) as [TermName, unknown][]));
    const time = [draft[term.name]].flat()[at[0] ?? 0];
    const today = isDate(time) && calendar.today !== undefined ? serialOf(calendar.today, calendar.system) : undefined;
    return { value: calendar.entry(term.name, time, "the value"), today };
  } catch (error) {
    // The terms need not hold a valid value for what is to be found.
    if (error instanceof PricingError) return { value: NaN };
    throw error;
  }
}

async function nearestSolution(curve: Curve, leads: Lead[], start: number): Promise<Point> {
  const distance = (...points: readonly Point[]) =>
    Math.max(0, points[0].x - start, start - points[points.length - 1].x);
  const solve = (lead: Lead) => (lead.length === 2 ? crossing(curve, ...lead) : lead[0]);
  const [first, ...others] = leads.sort((a, b) => distance(...a) - distance(...b));
  let best = await solve(first);
  for (const lead of others) {
    if (distance(...lead) >= distance(best)) break;
    const found = await solve(lead);
    if (distance(found) < distance(best)) best = found;
  }
  return best;
}

/** An extreme often lies where pricing is hardest, and is then given with its error rather than refined for a message. */
async function describePrice(curve: Curve, sampled: Point): Promise<string> {
  const isCheap = (sampled.result.steps.at(-1)?.points ?? 0) <= CHEAP_POINTS;
  const { result, blur } = isCheap ? await curve.fine(sampled.x) : sampled;
  if (isCheap && result.converged) return brief(result.price <= blur ? 0 : result.price);
  return `${brief(result.price, 5)} ± ${result.error.toExponential(0)}`;
}

async function refuseUnreachable(name: string, curve: Curve, { points }: Survey, span: Span): Promise<never> {
  const byPrice = [...points].sort((a, b) => a.gap - b.gap);
  const extremes = [byPrice[0], byPrice[byPrice.length - 1]];
  const [low, high] = await Promise.all(extremes.map((point) => describePrice(curve, point)));
  const [from, to] = [points[0], points[points.length - 1]].map(({ x }) => briefEnd(x, span));
  const range = low === high ? `the price stays at ${low}` : `the reachable range is ${low} to ${high}`;
  throw new NotAvailable(
    `price: ${show(curve.wanted)} cannot be reached. With ${name} from ${from} to ${to}, ${range}.`,
  );
}

async function surveyed(name: string, curve: Curve, span: Span): Promise<Point> {
  const survey = await Survey.of(curve, span);
  const leads = survey.leads();
  return leads.length === 0 ? refuseUnreachable(name, curve, survey, span) : nearestSolution(curve, leads, span.start);
}

/** Refuses a solution if values well away from it give the same price. */
async function refuseFlat(name: string, curve: Curve, solution: Point, span: Span): Promise<void> {
  const resolution = resolutionAt(solution.x, span);
  const isSame = async (x: number) => {
    const point = x >= span.min && x <= span.max ? await curve.tryProbe(x) : undefined;
    return point !== undefined && Math.abs(point.gap) <= Math.max(point.blur, solution.blur);
  };
  const sides = await Promise.all([-1, 1].map((sign) => isSame(solution.x + sign * resolution)));
  if (!sides.includes(true)) return;

  async function extent(sign: number): Promise<number> {
    let inside = solution.x;
    for (let reach = resolution; ; reach *= 4) {
      const x = Math.min(span.max, Math.max(span.min, solution.x + sign * reach));
      if (x === inside) return x;
      if (!(await isSame(x))) return edge(inside, x, FLAT_EDGE_STEPS, isSame);
      inside = x;
    }
  }
  const [from, to] = (await Promise.all([-1, 1].map(extent))).map((x) => briefEnd(x, span, 3));
  const cure = solution.blur > IMPROVABLE * solution.result.notional ? ' A smaller "tolerance" may narrow that.' : "";
  const found = `every value from ${from} to ${to} gives ${show(curve.wanted)} to within ${solution.blur.toExponential(0)}`;
  throw new NotAvailable(`${name}: the price is flat here, and implies no one value: ${found}.${cure}`);
}

function checkSolution(name: string, { x, gap, blur, result }: Point, wanted: number): void {
  if (!result.converged) throw new NotAvailable(`With ${name} at ${brief(x)}, ${unconvergedMessage(result)}`);
  if (Math.abs(gap) <= 2 * Math.max(blur, result.error)) return;
  const found = `the price jumps past it where ${name} is ${brief(x)}, and comes no nearer than ${brief(result.price)}`;
  throw new NotAvailable(`price: ${show(wanted)} cannot be reached, as ${found}.`);
}

/** Of several solutions, the one nearest to the value that the terms give. A time given as a date comes back as one. */
export async function imply(
  variable: Variable,
  price: number,
  terms: readonly Entry[],
  context: Context,
): Promise<number> {
  const { name, term } = variable;
  if (term.unit === "date") throw new PricingError("term", `is ${name}, which cannot be implied. Imply days instead.`);
  if (!isNumericTerm(term) || term.shape === "table" || term.group === "accuracy") {
    throw new PricingError("term", `must be a number of the contract or the market, such as vols, but is ${name}.`);
  }
  // What is to be found may be blank, and the search starts alike whether or not the host shows that.
  const given = terms.map((entry) => (entry.term === term ? { ...entry, cells: toGrid(name, entry.cells) } : entry));
  const scenarios = new Scenarios(given, [variable]);
  const base = scenarios.draft([{ variable, cell: PLACEHOLDER }]);
  const { value, today } = givenValue(scenarios, variable);
  const span = spanOf(variable, value, base);
  const curve = new Curve((x) => scenarios.moved(withValue(base, variable, x)), price, context);
  const root = base.type === "note" && MONOTONE.includes(term.name) ? await secant(curve, span) : undefined;
  const plain = term.name === "vols" && isPlainOption(base) ? await impliedVolatility(curve, base, span) : undefined;
  const solution = root?.point ?? plain ?? (await surveyed(name, curve, span));
  checkSolution(name, solution, price);
  const rise = root && LINEAR.includes(term.name) && !base.callTimes ? root.slope * resolutionAt(solution.x, span) : 0;
  if (rise <= 2 * solution.blur) await refuseFlat(name, curve, solution, span);
  return today === undefined ? solution.x : today + solution.x * DAYS_A_YEAR;
}
