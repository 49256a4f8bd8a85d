// The market as it was read, so that a misread date, curve or dividend can be seen.
import { assetNamesFor } from "../../src/text/assets.js";
import type { Outline, Sampled } from "../../src/pricing/outline.js";
import type { Trade } from "../../src/terms/trade.js";
import { formatCount, formatDigits, formatNumber, formatPercent } from "../format.js";
import { Chart, line, PERCENTS } from "../ui/chart.js";
import { Disclosure, Facts, Table } from "../ui/controls.js";
import { inYears, rangeOf, timeAxis, when } from "./time-axis.js";

const DASH = [5, 4];
/** The least height of a plot of rates or volatilities, and of one of forwards as a share of the spot. */
const LEAST_SPAN = 0.005;

interface CurvesProps {
  readonly outline: Outline;
  readonly title: string;
  readonly caption: string;
  /** What the mean from today is called. */
  readonly mean: string;
  readonly curves: readonly Sampled[];
  readonly names: readonly string[];
}

/** One curve has two colours. Of several each has its own, and its forward is dashed. */
function Curves({ outline, title, caption, mean, curves, names }: CurvesProps) {
  const isOne = curves.length === 1;
  const at = (part: keyof Sampled, k: number) => curves.map((curve) => formatPercent(curve[part][k], 2)).join(", ");
  const rows = [...curves.map((curve) => [...curve.mean]), ...curves.map((curve) => [...curve.forward])];
  return (
    <Chart
      title={title}
      caption={caption}
      legend={isOne ? [mean, "Forward"] : names}
      describe={(k) => `${when(outline, outline.times[k])}: ${at("mean", k)}; forward ${at("forward", k)}`}
      inputs={[outline]}
      plot={({ series }) => ({
        data: [[...outline.times], ...rows],
        series: [
          ...curves.map((_, i) => line(series[i], false)),
          ...curves.map((_, i) => ({ ...line(series[isOne ? 1 : i], false), width: 1.5, dash: DASH })),
        ],
        scales: { y: { range: rangeOf(rows.flat(), LEAST_SPAN) } },
        axes: [timeAxis(outline), PERCENTS],
      })}
    />
  );
}

function Forwards({ outline, names }: { outline: Outline; names: readonly string[] }) {
  const { assets, times } = outline;
  const isOne = assets.length === 1;
  const rows = assets.map(({ spot, forwards }) => forwards.map((forward) => (isOne ? forward : forward / spot)));
  const drops = assets.some(({ dividends }) => dividends.length > 0) ? " It drops at each cash dividend." : "";
  return (
    <Chart
      title={isOne ? "Forward" : "Forward, as a share of the spot"}
      caption={`The price for delivery at each time.${drops}`}
      legend={names}
      describe={(k) =>
        `${when(outline, times[k])}: ${assets.map((one) => formatNumber(one.forwards[k], 5)).join(", ")}`
      }
      inputs={[outline]}
      plot={({ series }) => ({
        data: [[...times], ...rows],
        series: rows.map((_, i) => line(series[i], false)),
        scales: { y: { range: rangeOf(rows.flat(), LEAST_SPAN * rows[0][0]) } },
        axes: [timeAxis(outline), isOne ? { values: (_, ticks) => ticks.map((x) => formatNumber(x, 6)) } : PERCENTS],
      })}
    />
  );
}

function Dividends({ outline, names }: { outline: Outline; names: readonly string[] }) {
  const amounts = outline.assets.map(({ dividends }) => new Map(dividends.map(({ time, amount }) => [time, amount])));
  const times = [...new Set(amounts.flatMap((paid) => [...paid.keys()]))].sort((a, b) => a - b);
  return (
    <Table
      label="Cash dividends"
      head={["Ex-time", ...(names.length > 1 ? names : ["Amount"])]}
      rows={times.map((time) => [when(outline, time), ...amounts.map((paid) => paid.get(time))])}
    />
  );
}

export function MarketRead({ trade, outline, assetNames }: MarketProps) {
  const { today, maturity, discountFactor, rate, assets } = outline;
  const count = [trade.spots].flat().length;
  const names = assetNamesFor(count, [trade.names ?? assetNames ?? []].flat()).slice(0, assets.length);
  const vols = assets.flatMap(({ vol }) => vol ?? []);
  const dividends = assets.reduce((sum, { dividends }) => sum + dividends.length, 0);
  // Under fx the rates are random, and the market alone gives neither.
  const hasCarry = trade.model !== "fx";
  const facts: [string, string | false][] = [
    ["Valuation date", today !== undefined && when(outline, 0)],
    ["Maturity", today === undefined ? inYears(maturity) : `${when(outline, maturity)} · ${inYears(maturity)}`],
    ["Discount factor", hasCarry && formatDigits(discountFactor, 6)],
    ...assets.map(({ forwards }, i): [string, string | false] => [
      count > 1 ? `Forward, ${names[i]}` : "Forward",
      hasCarry && formatDigits(forwards[forwards.length - 1], 6),
    ]),
    ["Dividends by maturity", trade.cashDividends !== undefined && (dividends ? formatCount(dividends) : "none")],
  ];
  return (
    <section>
      <h2>Market as read</h2>
      <Facts facts={facts.filter((fact): fact is [string, string] => fact[1] !== false)} />
      {count > assets.length && (
        <p class="hint">
          The first {assets.length} of {formatCount(count)} assets are shown.
        </p>
      )}
      {hasCarry && maturity > 0 && (
        <>
          <Forwards outline={outline} names={names} />
          {rate && (
            <Curves
              {...{ outline, names }}
              title="Rate"
              caption="Continuously compounded, without any funding spread."
              mean="Zero"
              curves={[rate]}
            />
          )}
          {vols.length > 0 && (
            <Curves
              {...{ outline, names }}
              title={trade.volSurface ? "Volatility at the money" : "Volatility"}
              caption={`Implied from today${vols.length > 1 ? ", and dashed the" : ", and the"} forward one between rows.`}
              mean="Implied"
              curves={vols}
            />
          )}
        </>
      )}
      {dividends > 0 && (
        <Disclosure summary="Cash dividends">
          <Dividends outline={outline} names={names} />
        </Disclosure>
      )}
    </section>
  );
}

interface MarketProps {
  readonly trade: Trade;
  readonly outline: Outline;
  readonly assetNames?: readonly string[];
}
