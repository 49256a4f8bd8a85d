// A surface, drawn: its quotes against a fit, the misses, and local volatility.
import { useMemo } from "preact/hooks";
import type uPlot from "uplot";
import type { ReportedQuote, ReportedSmile, SurfaceReport } from "../../src/pricing/surface-report.js";
import { formatNumber, formatPercent, plural, withSign } from "../format.js";
import { rangeOf } from "../result/time-axis.js";
import { Chart, line, PERCENTS } from "../ui/chart.js";
import { Table } from "../ui/controls.js";
import { ReadOnlyMap } from "../ui/heat-map.js";
import { expiryLabel, missLabel, missOf, volLabel } from "./labels.js";

/** The marks that stand out, each with its name and its place in the palette. */
const MARKS = [
  ["miss", "Over half a point", 1],
  ["spike", "Lone spike, left out", 4],
  ["worthless", "Worth next to nothing", 5],
] as const;
/** The least height of a plot of volatilities, and the least width of one of strikes as shares of the spot. */
const LEAST_SPAN = 0.01;
/** Of the local volatilities, for the colours, which a short expiry's wing would otherwise take for itself. */
const SCALED_SHARE = 0.95;
const MOST_LISTED = 100;

const dots = (colour: string, size = 6): uPlot.Series => ({ ...line(colour), paths: () => null, points: { show: true, size, fill: colour } }); // prettier-ignore
const marksAmong = (quotes: readonly ReportedQuote[]) => MARKS.filter(([mark]) => quotes.some((q) => q.mark === mark));
const STRIKES: uPlot.Axis = { ...PERCENTS, label: "Strike, as a share of the spot", space: 44 };

interface Placed extends ReportedQuote {
  readonly time: number;
}

const placed = (smiles: readonly ReportedSmile[]): Placed[] =>
  smiles.flatMap(({ time, quotes }) => quotes.map((quote) => ({ ...quote, time })));

function inWords({ today, spot }: SurfaceReport, quote: Placed): string {
  const place = `${expiryLabel(quote.time, today)} at ${formatNumber(quote.strike, 6)} (${formatPercent(quote.strike / spot)})`;
  return `${place}: quoted ${volLabel(quote.vol)}, fitted ${volLabel(quote.fitted)}`;
}

interface SmilesProps {
  readonly report: SurfaceReport;
  /** No more than the palette has colours. */
  readonly smiles: readonly ReportedSmile[];
  /** What the lines are. */
  readonly fit: string;
}

/** One expiry shows which quotes are marked. Of several, each has its colour. */
export function SmileChart({ report, smiles, fit }: SmilesProps) {
  const { spot, today } = report;
  const quotes = placed(smiles);
  const marks = smiles.length === 1 ? marksAmong(quotes) : [];
  const curves = smiles.flatMap(({ curve }) => curve);
  const strikes = [...new Set([...quotes.map(({ strike }) => strike), ...curves.map(([strike]) => strike)])];
  strikes.sort((a, b) => a - b);
  const row = (points: readonly (readonly [number, number])[]) => {
    const byStrike = new Map(points);
    return strikes.map((strike) => byStrike.get(strike) ?? null);
  };
  const rowOf = (some: readonly ReportedQuote[]) => row(some.map(({ strike, vol }) => [strike, vol]));
  function describe(k: number): string {
    const gap = ({ strike }: Placed) => Math.abs(strike - strikes[k]);
    const nearest = quotes.reduce((best, quote) => (gap(quote) < gap(best) ? quote : best));
    if (smiles.length === 1) return inWords(report, nearest);
    const there = quotes.filter(({ strike }) => strike === nearest.strike);
    const each = there.map(({ time, vol }) => `${expiryLabel(time, today)} ${volLabel(vol)}`);
    return `At ${formatPercent(nearest.strike / spot)}: ${each.join(", ")}`;
  }
  const labels = smiles.map(({ time }) => expiryLabel(time, today));
  const shares = strikes.map((strike) => strike / spot);
  return (
    <Chart
      title={`${smiles.length > 1 ? "Quotes" : `${labels[0]} quotes`} against ${fit}`}
      caption={`The dots are the quotes, and ${smiles.length > 1 ? "the lines are" : "the line is"} ${fit}.`}
      legend={[...labels, ...marks.map(([, name]) => name)]}
      colours={[...labels.keys(), ...marks.map(([, , colour]) => colour)]}
      describe={describe}
      inputs={[smiles]}
      plot={({ series }, paths) => ({
        data: [
          shares,
          ...smiles.flatMap(({ curve, quotes }) => [row(curve), rowOf(quotes)]),
          ...marks.map(([mark]) => rowOf(quotes.filter((quote) => quote.mark === mark))),
        ],
        series: [
          ...smiles.flatMap((_, i) => [
            { ...line(series[i], false), width: 1.5, spanGaps: true, paths: paths.spline?.() },
            dots(series[i], smiles.length > 1 ? 4 : 6),
          ]),
          ...marks.map(([, , colour]) => dots(series[colour], 9)),
        ],
        scales: {
          x: { range: rangeOf(shares, LEAST_SPAN) },
          y: { range: rangeOf([...quotes.map(({ vol }) => vol), ...curves.map(([, vol]) => vol)], LEAST_SPAN) },
        },
        axes: [STRIKES, PERCENTS],
      })}
    />
  );
}

export function Misses({ report }: { report: SurfaceReport }) {
  const { spot, today, smiles } = report;
  const quotes = useMemo(() => placed(smiles).sort((a, b) => a.strike - b.strike || Math.abs(missOf(b)) - Math.abs(missOf(a))), [smiles]); // prettier-ignore
  const marks = marksAmong(quotes);
  const shares = quotes.map(({ strike }) => strike / spot);
  const rowOf = (mark?: string) => quotes.map((quote) => (quote.mark === mark ? 100 * missOf(quote) : null));
  const listed = quotes.filter(({ mark }) => mark === "miss" || mark === "spike");
  listed.sort((a, b) => Math.abs(missOf(b)) - Math.abs(missOf(a)));
  const worstAt = (k: number) => quotes.find(({ strike }) => strike === quotes[k].strike) ?? quotes[k];
  return (
    <>
      <Chart
        title="Misses, in volatility points"
        caption="The fit less the quote, for every expiry. Point at a strike for its worst."
        legend={["Within half a point", ...marks.map(([, name]) => name)]}
        colours={[0, ...marks.map(([, , colour]) => colour)]}
        describe={(k) => inWords(report, worstAt(k))}
        inputs={[quotes]}
        plot={({ series }) => ({
          data: [shares, rowOf(undefined), ...marks.map(([mark]) => rowOf(mark))],
          series: [dots(series[0], 5), ...marks.map(([, , colour]) => dots(series[colour], 8))],
          scales: {
            x: { range: rangeOf(shares, LEAST_SPAN) },
            y: { range: rangeOf([-0.5, 0.5, ...quotes.map((quote) => 100 * missOf(quote))], 1) },
          },
          axes: [STRIKES, { values: (_, ticks) => ticks.map((y) => withSign(formatNumber(y))) }],
        })}
      />
      {listed.length > 0 && (
        <Table
          label="Quotes that the fit misses"
          head={["Expiry", "Strike", "Quote", "Fit", "Miss"]}
          rows={listed.slice(0, MOST_LISTED).map((quote) => [
            <>
              {expiryLabel(quote.time, today)} {quote.mark === "spike" && <span class="unit">spike</span>}
            </>,
            formatNumber(quote.strike, 5),
            volLabel(quote.vol),
            volLabel(quote.fitted),
            missLabel(quote),
          ])}
        />
      )}
      {listed.length > MOST_LISTED && <p class="hint">These are the worst of {plural(listed.length, "quote")}.</p>}
    </>
  );
}

export function LocalVolatility({ report: { local, smiles, spot, today } }: { report: SurfaceReport }) {
  const { shares, vols } = local;
  const sorted = vols.flat().sort((a, b) => a - b);
  const [low, high] = [sorted[0], sorted[Math.ceil(SCALED_SHARE * (sorted.length - 1))]];
  const span = Math.max(Math.log(high / low), LEAST_SPAN);
  const heat = useMemo(() => vols.map((row) => row.map((vol) => Math.log(vol / low) / span)), [vols]);
  const rows = smiles.map(({ time }) => expiryLabel(time, today));
  const columns = shares.map((share) => formatPercent(share));
  const atSpot = shares.findIndex((share) => share > 1 - 1e-9);
  return (
    <>
      <h2>Local volatility</h2>
      <ReadOnlyMap
        label="Local volatility"
        {...{ rows, columns, heat }}
        labelledColumn={atSpot}
        start={[0, atSpot]}
        describe={(i, j) =>
          `${i > 0 ? rows[i - 1] : "Today"} to ${rows[i]}, at ${formatNumber(shares[j] * spot, 5)} (${columns[j]}): ${volLabel(vols[i][j])}`
        }
        scale={[
          [0, formatPercent(low)],
          [1, formatPercent(high) + (sorted.at(-1) === high ? "" : " or more")],
        ]}
      />
      <p class="hint">
        A row holds up to its expiry, and a column is a share of the spot. Beyond an expiry’s quotes it is extrapolated.
      </p>
    </>
  );
}
