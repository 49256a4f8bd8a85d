// The options of a price history, and what was taken from it.
import type { Estimate } from "../../src/history/estimate.js";
import { type HistoryOptions, splitList } from "../../src/history/options.js";
import { describeColumns, describeSkip } from "../../src/history/report.js";
import { formatCount, plural } from "../format.js";
import { readTyped } from "../typed.js";
import { CommitField, Disclosure, Notice, SelectField } from "../ui/controls.js";

const RETURNS = [
  [undefined, "No, prices"],
  ["simple", "Simple: 1% is 0.01"],
  ["percent", "Percent: 1% is 1"],
  ["log", "Log: 1% is 0.01"],
  ["log-percent", "Log-percent: 1% is 1"],
] as const;
const SPLITS = [
  ["refuse", "Refuse"],
  ["adjust", "Adjust"],
  ["keep", "Keep"],
] as const;
/** More notes than this are folded away. */
const NOTES_SHOWN = 3;

function List({ summary, items }: { summary: string; items: readonly string[] }) {
  return (
    <Disclosure summary={summary}>
      <ul class="scroller quiet" tabIndex={0} aria-label={summary}>
        {items.map((item) => (
          <li key={item}>{item}</li>
        ))}
      </ul>
    </Disclosure>
  );
}

export function HistoryReport({ estimate }: { estimate: Estimate }) {
  const { names, rowsUsed, rowsSkipped, skipped, span, order, periodsPerYear, notes, warnings } = estimate;
  const unlisted = rowsSkipped > skipped.length ? [`and ${formatCount(rowsSkipped - skipped.length)} more`] : [];
  return (
    <>
      <p class="quiet">
        Used {plural(rowsUsed, "row")} of {plural(names.length, "asset")}
        {span && `, ${span[0]} to ${span[1]}`}, {order === "undated" ? "undated and taken as oldest first" : order}, at{" "}
        {periodsPerYear} a year.
        {rowsSkipped > 0 && ` Skipped ${plural(rowsSkipped, "row")}.`}
      </p>
      <p class="quiet">{describeColumns(estimate).join(" ")}</p>
      {notes.length > 0 && <p class="quiet">{notes.slice(0, NOTES_SHOWN).join(" ")}</p>}
      {warnings.length > 0 && <Notice tone="warning">{warnings.slice(0, NOTES_SHOWN).join(" ")}</Notice>}
      {Math.max(notes.length, warnings.length) > NOTES_SHOWN && (
        <List summary="More remarks" items={[...warnings.slice(NOTES_SHOWN), ...notes.slice(NOTES_SHOWN)]} />
      )}
      {rowsSkipped > 0 && (
        <List summary="Skipped rows" items={[...skipped.map((skip) => `Row ${describeSkip(skip)}`), ...unlisted]} />
      )}
    </>
  );
}

interface Props {
  readonly options: HistoryOptions;
  readonly estimate?: Estimate;
  /** The option that a refusal names. */
  readonly term?: string;
  /** With the options that changed. */
  readonly onChange: (options: HistoryOptions) => void;
}

export function HistoryFields({ options, estimate, term, onChange }: Props) {
  const number = (name: "periodsPerYear" | "decay") => ({
    value: String(options[name] ?? ""),
    onCommit: (text: string) => onChange({ [name]: text ? readTyped(name, text) : undefined }),
  });
  const list = (name: "columns" | "realMoves") => ({
    value: options[name]?.join(options[name].some((item) => item.includes(",")) ? "; " : ", ") ?? "",
    onCommit: (text: string) => onChange({ [name]: splitList(text) }),
  });
  return (
    <>
      <div class="pair">
        <CommitField
          label="Rows a year"
          placeholder={String(estimate?.periodsPerYear ?? "")}
          {...number("periodsPerYear")}
        />
        <CommitField label="Decay, as 0.94" placeholder="none" {...number("decay")} />
      </div>
      <div class="pair">
        <CommitField
          label="Columns"
          help="Assets, headings or column numbers, in order, with commas between them."
          placeholder="all assets"
          {...list("columns")}
        />
        <SelectField
          label="Returns"
          value={options.returns}
          options={RETURNS}
          onChange={(returns) => onChange({ returns })}
        />
      </div>
      {(term === "splits" || options.splits || options.realMoves) && (
        <div class="pair">
          <SelectField
            label="Splits"
            value={options.splits ?? "refuse"}
            options={SPLITS}
            onChange={(splits) => onChange({ splits })}
          />
          <CommitField label="Real moves" placeholder="dates or rows" {...list("realMoves")} />
        </div>
      )}
    </>
  );
}
