// A trade's Greeks in desk units: those of the whole, a row for each asset, and the finer ones.
import { useMemo, useState } from "preact/hooks";
import { assetName } from "../../src/text/assets.js";
import { showDate } from "../../src/time/date.js";
import type { GreeksResult } from "../../src/pricing/result.js";
import { BY_TIME, factorCegas, unitsNote } from "../../src/risk/measure.js";
import { problemOfGreeks } from "../../src/risk/outcome.js";
import { dayOfNumber } from "../../src/time/moment.js";
import { requireTerm } from "../../src/terms/names.js";
import { findLayout } from "../../src/terms/table-layout.js";
import type { NumericTerm } from "../../src/terms/terms.js";
import type { Trade } from "../../src/terms/trade.js";
import { isPair } from "../../src/terms/values.js";
import { formatAmount, formatColumn, formatDigits, formatError, withMinus } from "../format.js";
import type { Answer } from "../ui/answer.js";
import { Disclosure, Facts, Segments, Table } from "../ui/controls.js";
import { assetLabels, ReadOnlyMap, signedHeat } from "../ui/heat-map.js";
import { capitalised, inWords } from "../words.js";
import { isSimulated } from "./convergence.js";
import { headlines, inDeskUnits } from "./desk-greeks.js";
import { Awaited } from "./follow-up.js";
import { inYears } from "./time-axis.js";
import type { TraderProps } from "./trader.js";

type Column = readonly [name: string, values: readonly number[]];

const CURRENCIES = ["domestic", "foreign"];

const MATRICES = [
  ["gamma", "Cross-gamma"],
  ["cega", "Correlation (cega)"],
] as const;

function Pairs({ greeks, names }: { greeks: GreeksResult; names: readonly string[] }) {
  const [name, setName] = useState<"gamma" | "cega">("gamma");
  const matrix = greeks[name];
  const { heat, largest } = useMemo(() => signedHeat(matrix), [matrix]);
  return (
    <>
      <Segments label="Matrix" value={name} options={MATRICES} onChange={setName} />
      <ReadOnlyMap
        label={name === "gamma" ? "Cross-gamma" : "Cega"}
        {...assetLabels(names)}
        heat={heat}
        text={(i, j) => withMinus(formatDigits(matrix[i][j], 2))}
        isSymmetric
        start={[1, 0]}
        describe={(i, j) =>
          `${names[i]} with ${names[j]}: ${formatAmount(matrix[i][j])}${unitsNote(name, greeks.units)}`
        }
        scale={[
          [-1, withMinus(formatDigits(-largest, 2))],
          [1, formatDigits(largest, 2)],
        ]}
      />
    </>
  );
}

const BY_ROW = [
  ["rhoByTime", "Rho", "Rate curve"],
  ["vegaByTime", "Vega", "Volatility curve"],
] as const;

/** The times of a curve's rows, as they were written. */
function rowTimes(trade: Trade, measure: keyof typeof BY_TIME, { expiries }: GreeksResult): readonly string[] {
  if (measure === "vegaByTime" && expiries) return expiries;
  const name = BY_TIME[measure].find((name) => trade[name] !== undefined);
  if (!name) return [];
  const spots = [trade.spots].flat();
  return findLayout(requireTerm(name) as NumericTerm, trade[name], spots.length, spots).lines.map(({ time }) => {
    if (typeof time !== "number") return String(time);
    const day = dayOfNumber(time, String(trade.dateSystem) === "1904" ? "1904" : "1900");
    return day === undefined ? inYears(time) : showDate(day);
  });
}

const beside = (names: readonly string[], texts: readonly string[]) => names.map((name, k) => [name, texts[k]]);

function ByRow({ trade, greeks }: { trade: Trade; greeks: GreeksResult }) {
  return (
    <>
      {BY_ROW.filter(([measure]) => greeks[measure].length > 0).map(([measure, name, curve]) => (
        <Table
          key={measure}
          label={`${name} by time`}
          head={[curve, name + unitsNote(measure, greeks.units)]}
          rows={beside(rowTimes(trade, measure, greeks), formatColumn(greeks[measure], 4))}
        />
      ))}
    </>
  );
}

/** A smaller change in the Greeks is not worth an exponent. */
const LEAST_CHANGE = 1e-5;

function accuracyOf({ greeksError, method }: GreeksResult): string {
  const share = `${formatError(100 * Math.max(greeksError, LEAST_CHANGE))}%`;
  if (isSimulated(method)) return `Their standard error is ${share} at most.`;
  if (method === "analytic") return `They are good to about ${share}.`;
  return `They changed by ${share} at most from a coarser grid. That is a guide to their accuracy, not a bound.`;
}

interface Found {
  readonly trade: Trade;
  /** In desk units. */
  readonly greeks: GreeksResult;
  readonly names: readonly string[];
}

function ByAsset({ label, names, columns }: { label: string; names: readonly string[]; columns: Column[] }) {
  const texts = columns.map(([, values]) => formatColumn(values));
  return (
    <Table
      label={label}
      head={["Asset", ...columns.map(([name]) => name)]}
      rows={names.map((name, i) => [name, ...texts.map((column) => column[i])])}
    />
  );
}

function Finer({ trade, greeks, names }: Found) {
  const columns: Column[] = names.length > 1 ? [["Gamma", greeks.gamma.map((row, i) => row[i])]] : [];
  if (trade.model !== "fx") columns.push(["Dividend rho (per bp)", greeks.dividendRho]);
  const facts = factorCegas(greeks).map(([name, value]): [string, number] => [capitalised(name), value]);
  // A row for each of the model's terms, and each has a number for each asset, for each currency, or for all.
  const ofModel = Object.entries(greeks.parameters).map(([name, values]) => [requireTerm(name), values] as const);
  const byAsset = ofModel.filter(([{ shape }]) => shape === "perAsset");
  const others = ofModel.flatMap(([term, values]) =>
    term.shape === "perAsset"
      ? []
      : values.map((x, i) => [term.label + (isPair(term) ? `, ${CURRENCIES[i]}` : ""), formatAmount(x)]),
  );
  const rowsByAsset = byAsset.map(([{ label }, values]) => [label, ...values.map(formatAmount)]);
  const alone = names.length > 1 ? others : [...rowsByAsset, ...others];
  if (names.length === 1) facts.unshift(...columns.map(([name, [value]]): [string, number] => [name, value]));
  return (
    <>
      {names.length > 1 && <ByAsset label="More Greeks by asset" {...{ names, columns }} />}
      {facts.length > 0 && <Facts facts={facts.map(([name, value]) => [name, formatAmount(value)])} />}
      {names.length > 1 && byAsset.length > 0 && (
        <Table label="Model sensitivities by asset" head={["Per unit of", ...names]} rows={rowsByAsset} />
      )}
      {alone.length > 0 && (
        <Table isWhole label="Model sensitivities" head={["Per unit of", "Price moves"]} rows={alone} />
      )}
      <ByRow trade={trade} greeks={greeks} />
      <p class="hint">{accuracyOf(greeks)}</p>
      {names.length > 1 && <Pairs greeks={greeks} names={names} />}
    </>
  );
}

function Tables({ spots, showsAll, ...found }: Found & { spots: readonly number[]; showsAll: boolean }) {
  const { trade, greeks, names } = found;
  const { position = 1 } = trade;
  const sizes = position === 1 ? [1] : [1, position];
  const one = trade.type === "note" ? "One note" : "One option";
  const columns: Column[] = [
    ["Delta", greeks.delta],
    ["Cash delta", greeks.cashDelta],
    ["Cash gamma", greeks.cashGamma],
    ["Vega", greeks.vega],
  ];
  return (
    <>
      <Table
        isWhole
        label="Greeks"
        head={[
          names.length > 1 ? "All assets together" : names[0] === assetName(0) ? "" : names[0],
          one,
          "Position",
        ].slice(0, sizes.length + 1)}
        rows={headlines(greeks, spots).map(([name, unit, value]) => [
          <>
            {name} <span class="unit">{unit}</span>
          </>,
          ...sizes.map((size) => formatAmount(size * value)),
        ])}
      />
      {names.length > 1 && <ByAsset label="Greeks by asset" {...{ names, columns }} />}
      {names.length > 1 && position !== 1 && <p class="hint">Those by asset are for {one.toLowerCase()}.</p>}
      {showsAll ? (
        <Finer {...found} />
      ) : (
        <Disclosure summary="More Greeks">
          <Finer {...found} />
        </Disclosure>
      )}
    </>
  );
}

/** About that of the tables of one asset. */
const HEIGHT = 232;

interface Props extends TraderProps {
  readonly answer: Pick<Answer<GreeksResult>, "value" | "failure">;
  /** Whether the finer Greeks are out in the open. */
  readonly showsAll: boolean;
}

export function Greeks({ trade, names, landmarks, answer: { value, failure }, showsAll }: Props) {
  const greeks = useMemo(() => value && inDeskUnits(value), [value]);
  const problem = failure?.message ?? (value && problemOfGreeks(trade, value));
  return (
    <section>
      <h2>Greeks</h2>
      {problem ? (
        <p class="quiet">{inWords(problem)}</p>
      ) : greeks ? (
        <Tables {...{ trade, greeks, names, showsAll }} spots={landmarks.spots} />
      ) : (
        <Awaited what="Working out the Greeks" height={HEIGHT} />
      )}
    </section>
  );
}
