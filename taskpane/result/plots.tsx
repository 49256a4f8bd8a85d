// Price against level with its error band, and error against points.
import type { Step } from "../../src/methods/computation.js";
import { formatCount, formatError, formatPower, formatPrice } from "../format.js";
import { Chart, line, WHOLE_STEPS } from "../ui/chart.js";
import { bandReach, fittedSteps, observedOrder, plottable, pointsName } from "./convergence.js";

/** What lies off the plot is drawn at this multiple of its reach, so that the band is seen closing in from there. */
const FAR = 1.5;

interface Props {
  readonly steps: readonly Step[];
  readonly method: string;
}

/** What to make of an order, where the engine's is not that of a grid. */
const ORDER_NOTES: Readonly<Record<string, string>> = {
  paths: " Plain Monte Carlo has 0.5.",
  spectral: " A spectral method's order grows with each level.",
};

function describe({ level, points, price, error }: Step, method: string): string {
  return `Level ${level}: ${formatPrice(price, error)} ± ${formatError(error)}, on ${formatCount(points)} ${pointsName(method).toLowerCase()}.`;
}

export function BandPlot({ steps, method }: Props) {
  const centre = steps[steps.length - 1].price;
  const reach = 1.1 * bandReach(steps);
  // Drawn about the last price and in units of the reach, since uPlot cannot place ticks that differ in the 12th digit.
  const scaled = (price: number) => Math.max(-FAR, Math.min(FAR, (price - centre) / reach));
  const unit = 10 ** Math.floor(Math.log10(reach / 2));
  const step = unit * ([1, 2, 5].find((k) => k * unit >= reach / 2.5) ?? 10);
  const ticks = [-3, -2, -1, 0, 1, 2, 3]
    .map((k) => (Math.round(centre / step) + k) * step)
    .filter((x) => Math.abs(scaled(x)) <= 1);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const tickText = (x: number) => (decimals > 14 ? x.toExponential(2) : x.toFixed(decimals));
  const isCut = steps.some(({ error }) => error > reach);
  return (
    <Chart
      title="Price by level"
      caption={`The band is the error.${isCut ? " Early ones run off the plot." : ""}`}
      describe={(i) => describe(steps[i], method)}
      inputs={[steps]}
      plot={({ series: [colour] }) => ({
        data: [
          steps.map(({ level }) => level),
          ...[1, -1, 0].map((side) => steps.map(({ price, error }) => scaled(side ? price + side * error : price))),
        ],
        series: [...[0, 1].map(() => ({ stroke: `${colour}66`, points: { show: false } })), line(colour)],
        bands: [{ series: [1, 2], fill: `${colour}29` }],
        scales: { x: { range: [0.85, steps.length + 0.15] }, y: { range: [-1, 1] } },
        axes: [
          { label: "Level", incrs: WHOLE_STEPS, space: 24 },
          { splits: ticks.map(scaled), values: () => ticks.map(tickText) },
        ],
      })}
    />
  );
}

export function ErrorPlot({ steps, method }: Props) {
  const shown = plottable(steps);
  if (shown.length < 2) return null;
  const fitted = fittedSteps(shown);
  const order = observedOrder(fitted);
  const [xs, ys] = [shown.map(({ points }) => Math.log10(points)), shown.map(({ error }) => Math.log10(error))];
  const from = shown.length - fitted.length;
  const mean = (list: number[]) => list.slice(from).reduce((sum, x) => sum + x, 0) / (list.length - from);
  const fit = xs.map((x, i) => (order === undefined || i < from ? null : mean(ys) - order * (x - mean(xs))));
  const decades = (list: number[]): [number, number] => [
    Math.floor(Math.min(...list)) - 0.1,
    Math.ceil(Math.max(...list)) + 0.1,
  ];
  const powers = { incrs: WHOLE_STEPS, values: (_: unknown, ticks: number[]) => ticks.map(formatPower) };
  return (
    <Chart
      title={`Error by ${pointsName(method).toLowerCase()}`}
      caption={
        order === undefined
          ? "Too few levels have an estimated error to show an order. Refine further."
          : `Observed order ${order.toFixed(1)}: the dashed slope, over the last ${fitted.length} levels.${ORDER_NOTES[method] ?? ""}`
      }
      describe={(i) => describe(shown[i], method)}
      inputs={[steps]}
      plot={({ series: [colour, other] }) => ({
        data: [xs, ys, fit],
        series: [line(colour), { ...line(other, false), width: 1.5, dash: [5, 4] }],
        scales: { x: { range: decades(xs) }, y: { range: decades(ys) } },
        axes: [{ label: pointsName(method), ...powers }, powers],
      })}
    />
  );
}
