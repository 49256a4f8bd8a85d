// A trade's Greeks: those of the whole, a row for each asset, and the two matrices.
import { useMemo, useState } from "preact/hooks";
import { assetNamesFor } from "../../src/cells/assets.js";
import type { GreeksResult } from "../../src/pricing/result.js";
import { byTerm, factorCegas, labelOf, unitsNote } from "../../src/risk/measure.js";
import { findTerm } from "../../src/trade/names.js";
import { formatDigits, formatError } from "../format.js";
import { Facts, Segments, Table } from "../ui/controls.js";
import { assetLabels, ReadOnlyMap, signedHeat } from "../ui/heat-map.js";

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

/** A smaller change in the Greeks is not worth an exponent. */
const LEAST_CHANGE = 1e-5;

function changeOf({ greeksError }: GreeksResult): string {
  return `${formatError(100 * Math.max(greeksError, LEAST_CHANGE))}% at most`;
}

export function Greeks({ greeks, assetNames }: { greeks: GreeksResult; assetNames?: readonly string[] }) {
  const { delta, gamma, vega, theta, rho, units } = greeks;
  const names = assetNamesFor(delta.length, assetNames);
  const facts: [string, number][] = [
    [`Theta${unitsNote("theta", units)}`, theta],
    [`Rho${unitsNote("rho", units)}`, rho],
  ];
  const columns: [string, readonly number[]][] = [
    ["Delta", delta],
    ["Gamma", gamma.map((row, i) => row[i])],
    [`Vega${unitsNote("vega", units)}`, vega],
  ];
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
      <p class="hint">
        They changed by {changeOf(greeks)} from a coarser grid. That is a guide to their accuracy, not a bound.
      </p>
      {names.length > 1 && <Pairs greeks={greeks} names={names} />}
    </section>
  );
}
