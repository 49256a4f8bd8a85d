// A ladder as a plot, and a what-if grid as a heat map.
import { useMemo, useState } from "preact/hooks";
import { formatAmount, formatCount, formatDigits, formatNumber, plural, withMinus } from "../format.js";
import { Chart, line } from "../ui/chart.js";
import { Notice, SelectField } from "../ui/controls.js";
import { ReadOnlyMap } from "../ui/heat-map.js";
import { inWords, measureLabel, termOfVariable, uncapitalised, valueLabel, variableLabel } from "../words.js";
import type { Ladder, Scale, WhatIfGrid } from "../../src/risk/what-if.js";

/** As many as the palette has colours. A measure with more entries is plotted one at a time. */
const MOST_LINES = 6;
const MOST_POINTS_MARKED = 40;

type Names = readonly string[] | undefined;

const valuesOf = ({ name, values }: Scale) => values.map((value) => valueLabel(termOfVariable(name), value));

/** @param failures where each is, and its reason */
function Failures({ failures, total }: { failures: readonly (readonly [string, Error])[]; total: number }) {
  if (failures.length === 0) return null;
  const [where, { message }] = failures[0];
  return (
    <Notice tone="bad">
      {formatCount(failures.length)} of {plural(total, "value")} failed, the first at {uncapitalised(where)}.{" "}
      {inWords(message)}
    </Notice>
  );
}

/** The choices of what to plot, each with its columns of the ladder. */
function plotsOf({ columns }: Ladder): Map<string, number[]> {
  const families = new Map<string, number[]>();
  columns.forEach(({ measure: { name, at } }, k) => {
    const family = name === "gamma" && at.length > 1 ? "cross-gamma" : name;
    families.set(family, [...(families.get(family) ?? []), k]);
  });
  return new Map(
    [...families].flatMap(([family, members]): [string, number[]][] =>
      members.length > 1 && members.length <= MOST_LINES
        ? [[family, members]]
        : members.map((k) => [columns[k].label, [k]]),
    ),
  );
}

/** It outlives the plot, which is made anew whenever an input of the ladder changes. */
let lastPlotted = "price";

export function LadderPlot({ ladder, names }: { ladder: Ladder; names: Names }) {
  const { values, columns, rows } = ladder;
  const [name, term, texts] = [variableLabel(ladder.name, names), termOfVariable(ladder.name), valuesOf(ladder)];
  const plots = useMemo(() => plotsOf(ladder), [ladder]);
  const [chosen, choose] = useState(lastPlotted);
  const plotted = plots.has(chosen) ? chosen : "price";
  const members = plots.get(plotted) ?? [];
  // Choices, such as exercise styles, have no scale, and are set side by side.
  const isNumeric = values.every((value) => typeof value === "number");
  const xOf = (i: number) => (isNumeric ? values[i] : i);
  const order = values.map((_, i) => i).sort((a, b) => xOf(a) - xOf(b));
  const entry = (i: number, k: number) => (rows[i] instanceof Error ? null : rows[i][k]);
  const at = (i: number) => `${name} ${texts[i]}`;
  const ticks = (of?: typeof term) => (_: unknown, splits: number[]) => splits.map((x) => valueLabel(of, x, 6));
  const say = (x: number | null) => (x === null ? "failed" : formatAmount(x));
  return (
    <section>
      <h2>Ladder</h2>
      {members.length > 0 && (
        <>
          <SelectField
            label="Plot"
            value={plotted}
            options={[...plots.keys()].map((key) => [key, measureLabel(key, names)])}
            onChange={(key) => choose((lastPlotted = key))}
          />
          <Chart
            title={`${measureLabel(plotted, names)} by ${uncapitalised(name)}`}
            caption={`${plural(values.length, "value")}, from ${texts[order[0]]} to ${texts[order[order.length - 1]]}.`}
            legend={members.map((k) => measureLabel(columns[k].label, names))}
            describe={(n) => `${at(order[n])}: ${members.map((k) => say(entry(order[n], k))).join(", ")}`}
            inputs={[ladder, plotted]}
            plot={({ series }) => ({
              data: [order.map(xOf), ...members.map((k) => order.map((i) => entry(i, k)))],
              series: members.map((_, n) => ({
                ...line(series[n], values.length <= MOST_POINTS_MARKED),
                width: isNumeric ? 2 : 0,
              })),
              scales: isNumeric ? undefined : { x: { range: [-0.5, values.length - 0.5] } },
              axes: [
                {
                  label: name,
                  ...(isNumeric
                    ? { values: ticks(term), space: term?.unit === "years" || term?.unit === "date" ? 72 : 44 }
                    : { splits: order, values: () => texts }),
                },
                { values: ticks() },
              ],
            })}
          />
        </>
      )}
      <Failures
        failures={rows.flatMap((row, i) => (row instanceof Error ? [[at(i), row] as const] : []))}
        total={rows.length}
      />
    </section>
  );
}

/** Values of one sign use the whole of that sign's scale. With both signs, 0 is in the middle. */
function heatOf(cells: WhatIfGrid["cells"]) {
  const numbers = cells.flat().filter((cell) => typeof cell === "number");
  const [least, most] = [Math.min, Math.max].map((pick) => numbers.reduce((a, b) => pick(a, b), numbers[0] ?? 0));
  const origin = Math.min(Math.max(0, least), most);
  const of = (x: number) => (x - origin) / (Math.max(most - origin, origin - least) || 1);
  return {
    heat: cells.map((row) => row.map((cell) => (typeof cell === "number" ? of(cell) : undefined))),
    scale: [
      [of(least), withMinus(formatNumber(least, 3))],
      [of(most), withMinus(formatNumber(most, 3))],
    ] as const,
  };
}

export function GridMap({ grid: { label, rows, columns, cells }, names }: { grid: WhatIfGrid; names: Names }) {
  const colours = useMemo(() => heatOf(cells), [cells]);
  const title = `Grid of ${uncapitalised(measureLabel(label, names))}`;
  const [down, across] = [variableLabel(rows.name, names), uncapitalised(variableLabel(columns.name, names))];
  const [rowTexts, columnTexts] = [rows, columns].map(valuesOf);
  const at = (i: number, j: number) => `${down} ${rowTexts[i]}, ${across} ${columnTexts[j]}`;
  const say = (cell: number | Error, digits: number, failed?: string) =>
    typeof cell === "number" ? withMinus(formatDigits(cell, digits)) : (failed ?? inWords(cell.message));
  return (
    <section>
      <h2>{title}</h2>
      <p class="hint">
        {down} runs down, and {across} across.
      </p>
      <ReadOnlyMap
        label={title}
        rows={rowTexts}
        columns={columnTexts}
        {...colours}
        text={(i, j) => say(cells[i][j], 3, "–")}
        start={[cells.length >> 1, cells[0].length >> 1]}
        describe={(i, j) => `${at(i, j)}: ${say(cells[i][j], 6)}`}
      />
      <Failures
        failures={cells.flatMap((row, i) =>
          row.flatMap((cell, j) => (cell instanceof Error ? [[at(i, j), cell] as const] : [])),
        )}
        total={cells.length * cells[0].length}
      />
    </section>
  );
}
