// A trade's Greeks: those of the whole, a row for each asset, and the two matrices.
import { useMemo, useState } from "preact/hooks";
import { assetNamesFor } from "../../src/text/assets.js";
import { showDate } from "../../src/time/date.js";
import type { GreeksResult } from "../../src/pricing/result.js";
import { BY_TIME, byTerm, factorCegas, labelOf, unitsNote } from "../../src/risk/measure.js";
import { dayOfNumber } from "../../src/time/moment.js";
import { findTerm, requireTerm } from "../../src/terms/names.js";
import { findLayout } from "../../src/terms/table-layout.js";
import type { NumericTerm } from "../../src/terms/terms.js";
import type { Trade } from "../../src/terms/trade.js";
import { formatDigits, formatError } from "../format.js";
import { Facts, Segments, Table } from "../ui/controls.js";
import { assetLabels, ReadOnlyMap, signedHeat } from "../ui/heat-map.js";
import { inYears } from "./time-axis.js";

const MATRICES = [
  ["gamma", "Cross-gamma"],
  ["cega", "Cega"],
] as const;

function Pairs({ greeks, names }: { greeks: GreeksResult; names: readonly string[] }) {
  const [name, setName] = useState<"gamma" | "cega">("gamma");
  const matrix = greeks[name];
  const { heat, largest } = useMemo(() => signedHeat(matrix), [matrix]);
  return (
    <>
      <Segments label="Matrix" value={name} options={MATRICES} onChange={setName} />
      <ReadOnlyMap
        label={name}
        {...assetLabels(names)}
        heat={heat}
        text={(i, j) => formatDigits(matrix[i][j], 2)}
        isSymmetric
        start={[1, 0]}
        describe={(i, j) =>
          `${names[i]} with ${names[j]}: ${formatDigits(matrix[i][j])}${unitsNote(name, greeks.units)}`
        }
        scale={[
          [-1, formatDigits(-largest, 2)],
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
function rowTimes(trade: Trade, measure: keyof typeof BY_TIME): string[] {
  const name = BY_TIME[measure].find((name) => trade[name] !== undefined);
  if (!name) return [];
  const spots = [trade.spots].flat();
  return findLayout(requireTerm(name) as NumericTerm, trade[name], spots.length, spots).lines.map(({ time }) => {
    if (typeof time !== "number") return String(time);
    const day = dayOfNumber(time, String(trade.dateSystem) === "1904" ? "1904" : "1900");
    return day === undefined ? inYears(time) : showDate(day);
  });
}

function ByRow({ trade, greeks }: { trade: Trade; greeks: GreeksResult }) {
  return (
    <>
      {BY_ROW.filter(([measure]) => greeks[measure].length > 0).map(([measure, name, curve]) => (
        <Table
          key={measure}
          label={`${name} by time`}
          head={[curve, name + unitsNote(measure, greeks.units)]}
          rows={rowTimes(trade, measure).map((time, k) => [time, formatDigits(greeks[measure][k])])}
        />
      ))}
    </>
  );
}

/** A smaller change in the Greeks is not worth an exponent. */
const LEAST_CHANGE = 1e-5;

function changeOf({ greeksError }: GreeksResult): string {
  return `${formatError(100 * Math.max(greeksError, LEAST_CHANGE))}% at most`;
}

interface Props {
  readonly trade: Trade;
  readonly greeks: GreeksResult;
  readonly assetNames?: readonly string[];
}

export function Greeks({ trade, greeks, assetNames }: Props) {
  const { delta, gamma, vega, theta, rho, units } = greeks;
  const names = assetNamesFor(delta.length, [trade.names ?? assetNames ?? []].flat());
  const facts: [string, number][] = [
    [`Theta${unitsNote("theta", units)}`, theta],
    [`Rho${unitsNote("rho", units)}`, rho],
  ];
  const columns: [string, readonly number[]][] = [
    ["Delta", delta],
    ["Gamma", gamma.map((row, i) => row[i])],
    [`Vega${unitsNote("vega", units)}`, vega],
  ];
  if (trade.model !== "fx") columns.push([`Dividend rho${unitsNote("dividendRho", units)}`, greeks.dividendRho]);
  for (const [term, values] of Object.entries(greeks.parameters)) {
    if (findTerm(term)?.shape === "perAsset") columns.push([byTerm(term).name, values]);
    else values.forEach((value, i) => facts.push([labelOf(byTerm(term, values.length > 1 ? [i] : [])), value]));
  }
  facts.push(...factorCegas(greeks));
  return (
    <section>
      <h2>Greeks</h2>
      <Facts facts={facts.map(([name, value]) => [name, formatDigits(value)])} />
      <Table
        label="Greeks by asset"
        head={["Asset", ...columns.map(([name]) => name)]}
        rows={names.map((name, i) => [name, ...columns.map(([, values]) => formatDigits(values[i]))])}
      />
      <ByRow trade={trade} greeks={greeks} />
      <p class="hint">
        They changed by {changeOf(greeks)} from a coarser grid. That is a guide to their accuracy, not a bound.
      </p>
      {names.length > 1 && <Pairs greeks={greeks} names={names} />}
    </section>
  );
}
