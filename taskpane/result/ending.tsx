// The chance that a note ends at each of its dates, and what it is expected to pay.
import type { Outline } from "../../src/pricing/outline.js";
import type { CashflowsResult } from "../../src/pricing/result.js";
import type { Trade } from "../../src/terms/trade.js";
import { formatDigits, formatNumber } from "../format.js";
import { pool } from "../pool.js";
import { useAnswer } from "../ui/answer.js";
import { Chart, PERCENTS } from "../ui/chart.js";
import { Disclosure, Facts, Notice, ProgressBar, Table } from "../ui/controls.js";
import { scheduleRange, timeAxis, when } from "./time-axis.js";

const WIDEST_BAR = 18;

const percent = (chance: number) => `${(100 * chance).toFixed(1)}%`;

/** The chance that the note is called before its last date. */
function earlyChance({ observations }: CashflowsResult): number {
  return Math.min(
    1,
    observations.slice(0, -1).reduce((sum, { callChance }) => sum + callChance, 0),
  );
}

function EndingPlot({ outline, flows }: { outline: Outline; flows: CashflowsResult }) {
  const { observations, lossChance } = flows;
  const last = observations.length - 1;
  const matures = 1 - earlyChance(flows);
  const chances = observations.map(({ callChance }, k) => (k < last ? callChance : matures));
  const atLast = (chance: number) => chances.map((_, k) => (k === last ? chance : null));
  const [legend, colours] = [
    ["Called", "Repaid at maturity", "Loss"],
    [2, 0, 1],
  ];
  const outcome = (k: number) =>
    k < last ? `called ${percent(chances[k])}` : `matures ${percent(matures)}, at a loss ${percent(lossChance)}`;
  return (
    <Chart
      title="Chance of ending at each date"
      caption="Risk-neutral: they give the price, and are no forecast."
      {...{ legend, colours }}
      describe={(k) => `${when(outline, observations[k].time)}: ${outcome(k)}`}
      inputs={[outline, flows]}
      plot={({ series }, paths) => ({
        // The loss is drawn over the foot of the last bar.
        data: [
          observations.map(({ time }) => time),
          chances.map((chance, k) => (k < last ? chance : null)),
          atLast(matures),
          atLast(lossChance),
        ],
        series: colours.map((colour) => ({
          fill: series[colour],
          width: 0,
          points: { show: false },
          paths: paths.bars?.({ size: [0.7, Math.min(WIDEST_BAR, 150 / chances.length), 1] }),
        })),
        scales: { x: { range: scheduleRange(outline) }, y: { range: [0, 1.08 * Math.max(...chances)] } },
        axes: [timeAxis(outline), PERCENTS],
      })}
    />
  );
}

/** Cash flows are not kept with a price, so this solves the note again. */
export function Ending({ trade, outline }: { trade: Trade; outline: Outline }) {
  const { value: flows, failure } = useAnswer(
    (signal) => pool.run({ kind: "cashflows", input: trade }, { signal }),
    [trade],
  );
  if (!flows)
    return failure ? <Notice tone="bad">{failure.message}</Notice> : <ProgressBar label="Finding the chances" />;
  const early = earlyChance(flows);
  return (
    <>
      {early > 0 && <EndingPlot outline={outline} flows={flows} />}
      <Facts
        facts={[
          ["Called early", percent(early)],
          ["Repaid at maturity", percent(Math.max(0, 1 - early - flows.lossChance))],
          ["Loss at maturity", percent(flows.lossChance)],
          ["Expected life", `${flows.expectedLife.toFixed(2)} years`],
        ]}
      />
      <Disclosure summary="Cash flows">
        <Table
          label="Cash flows"
          head={[outline.today === undefined ? "Years" : "Date", "Coupon chance", "Call chance", "Value"]}
          rows={flows.observations.map(({ time, couponChance, callChance, value }) => [
            outline.today === undefined ? formatNumber(time) : when(outline, time),
            percent(couponChance),
            percent(callChance),
            formatDigits(value),
          ])}
        />
      </Disclosure>
    </>
  );
}
