// A trade's value against its underlying, with the strike and the barriers marked.
import { useState } from "preact/hooks";
import type { Landmarks } from "../../src/pricing/landmarks.js";
import { outcomeOf, settledPrice } from "../../src/risk/outcome.js";
import type { Trade } from "../../src/terms/trade.js";
import { formatAmount, formatPercent, plural, withMinus, withSign } from "../format.js";
import { pool } from "../pool.js";
import { Chart, HEIGHT, line } from "../ui/chart.js";
import { capitalised, valueLabel } from "../words.js";
import { millisecondsOf } from "./convergence.js";
import { Awaited, isQuick, useFollowUp } from "./follow-up.js";
import { levelAt, MARKS, marksInReach, movedTrade, shiftsToPlot } from "./profile.js";
import type { TraderProps } from "./trader.js";

/** The plot has as many steps as this many milliseconds of pricing allow, within bounds. */
const STEPS = { ms: 4000, least: 10, most: 28 };
/** The title, the legend and the caption, in pixels. */
const TRIMMINGS = 80;
const UNDERLYINGS = { basket: "Basket", geometric: "Geometric basket", best: "Best asset", worst: "Worst asset" };

function axisName({ type, payoff = type === "note" ? "worst" : "basket" }: Trade, landmarks: Landmarks): string {
  const { moves, isShare } = landmarks;
  const name =
    moves.length === 1 ? "Spot" : payoff === "basket" && moves.includes(false) ? "Spread" : UNDERLYINGS[payoff];
  return isShare ? `${name}, as a share of its initial level` : name;
}

/** Marks at one level share a line. */
function rulesOf(landmarks: Landmarks) {
  const marks = marksInReach(landmarks);
  return marks.flatMap((mark) => {
    const here = marks.filter(({ shift }) => Math.abs(shift - mark.shift) < 1e-9);
    const name = capitalised(here.map(({ term }) => MARKS[term].name).join(", "));
    return mark === here.at(-1)
      ? { name, x: levelAt(landmarks.response, mark.shift), colour: MARKS[mark.term].colour }
      : [];
  });
}

function captionOf({ moves, isShare }: Landmarks, gaps: number): string {
  const moved = moves.includes(false) ? "The long leg moves, and the short leg stays." : "All spots move together.";
  return [
    moves.length > 1 && moved,
    isShare && "Initial levels stay fixed.",
    gaps > 0 && `${plural(gaps, "point")} could not be priced.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function ValuePlot(props: TraderProps) {
  const { trade, result, landmarks } = props;
  const steps = Math.max(STEPS.least, Math.min(STEPS.most, Math.floor(STEPS.ms / millisecondsOf(result))));
  const shifts = shiftsToPlot(landmarks, steps);
  const [done, setDone] = useState(0);
  const { value: prices, failure } = useFollowUp(async (signal) => {
    async function priceAt(shift: number): Promise<number | null> {
      if (shift === 0) return result.price;
      const found = await outcomeOf(() => settledPrice(movedTrade(trade, result, landmarks, shift), { pool, signal }));
      return found instanceof Error ? null : found.price;
    }
    if (isQuick(result)) return Promise.all(shifts.map(priceAt));
    // One at a time, so that the sheet's own cells are not kept waiting.
    const found = [];
    for (const shift of shifts) setDone(found.push(await priceAt(shift)));
    return found;
  }, props);
  if (failure) return <p class="quiet">The value could not be plotted. {failure.message}</p>;
  if (!prices) {
    return <Awaited what="Plotting value against spot" height={HEIGHT + TRIMMINGS} share={done / shifts.length} />;
  }

  const { response, isShare } = landmarks;
  // A short position's underlying falls as its spots rise.
  const points = shifts.map((shift, k) => ({ shift, x: levelAt(response, shift), y: prices[k] }));
  points.sort((a, b) => a.x - b.x);
  const rules = rulesOf(landmarks);
  const levelText = (x: number, digits = 5) =>
    isShare
      ? withMinus(formatPercent(x, 2))
      : valueLabel(undefined, Math.abs(x) < 1e-12 * Math.abs(response.moving) ? 0 : x, digits);
  function describe(k: number): string {
    const { shift, x, y } = points[k];
    return `At ${levelText(x)} (spot ${withSign(formatPercent(shift))}): ${y === null ? "no price" : formatAmount(y)}`;
  }
  return (
    <Chart
      title="Value against spot"
      caption={
        captionOf(landmarks, prices.filter((price) => price === null).length) || "All else stays as it is today."
      }
      legend={[`Today ${levelText(levelAt(response, 0))}`, ...rules.map(({ name, x }) => `${name} ${levelText(x)}`)]}
      colours={[0, ...rules.map(({ colour }) => colour)]}
      describe={describe}
      inputs={[prices]}
      plot={({ series }) => ({
        data: [points.map(({ x }) => x), points.map(({ y }) => y), points.map(({ shift, y }) => (shift ? null : y))],
        series: [line(series[0], false), { ...line(series[0]), points: { show: true, size: 9, fill: series[0] } }],
        rules: rules.map(({ x, colour }) => ({ x, colour: series[colour] })),
        axes: [
          { label: axisName(trade, landmarks), space: 44, values: (_, ticks) => ticks.map((x) => levelText(x, 6)) },
          { values: (_, ticks) => ticks.map((y) => valueLabel(undefined, y, 6)) },
        ],
      })}
    />
  );
}
