// Where the matrix comes from: a range or a file, what it was taken for, and how a history was read.
import { useRef } from "preact/hooks";
import { MAX_HISTORY_CELLS } from "../../src/cells/grid.js";
import type { Estimate, EstimateOptions } from "../../src/cells/history-task.js";
import type { HistorySource } from "../../src/cells/history.js";
import type { Market, RangeKind } from "../../src/cells/market.js";
import { decodeText } from "../../src/csv/decode.js";
import { checkFileSize, MAX_HISTORY_BYTES } from "../../src/csv/size.js";
import { messageOf } from "../../src/workers/errors.js";
import { formatCount, plural } from "../format.js";
import { pool } from "../pool.js";
import { addressOf } from "../sheet/address.js";
import { readFilled, selectedArea } from "../sheet/selected.js";
import { readTyped } from "../typed.js";
import { useAction } from "../ui/action.js";
import { Button, CommitField, Disclosure, Notice, SelectField } from "../ui/controls.js";
import type { Workbook } from "../workbook.js";

export interface Source {
  /** An address or a file's name. */
  readonly name: string;
  readonly data: HistorySource;
  readonly kind: RangeKind;
  readonly options: EstimateOptions;
}

export interface Reading {
  readonly source: Source;
  readonly market?: Market;
  readonly problem?: string;
}

const KINDS = [
  ["history", "Price history"],
  ["covariance", "Covariance"],
  ["correlation", "Volatilities and correlation"],
] as const;

function HistoryReport({ estimate }: { estimate: Estimate }) {
  const { names, rowsUsed, rowsSkipped, skipped, span, order, ignoredColumns, warning } = estimate;
  return (
    <>
      <p class="quiet">
        Used {plural(rowsUsed, "row")} of {plural(names.length, "asset")}
        {span && `, ${span[0]} to ${span[1]}`}, {order === "undated" ? "undated and taken as oldest first" : order}.
        {ignoredColumns.length > 0 && ` Ignored: ${ignoredColumns.join(", ")}.`}
        {rowsSkipped > 0 && ` Skipped ${plural(rowsSkipped, "row")}.`}
      </p>
      {warning && <Notice tone="warning">{warning}</Notice>}
      {rowsSkipped > 0 && (
        <Disclosure summary="Skipped rows">
          <ul class="scroller quiet" tabIndex={0} aria-label="Skipped rows">
            {skipped.map(({ row, reason }) => (
              <li key={row}>
                Row {row}: {reason}
              </li>
            ))}
            {rowsSkipped > skipped.length && <li>and {formatCount(rowsSkipped - skipped.length)} more</li>}
          </ul>
        </Disclosure>
      )}
    </>
  );
}

function ReadingCard({ reading, onChange }: { reading: Reading; onChange: (source: Source) => void }) {
  const { source, market, problem } = reading;
  const option = (name: keyof EstimateOptions) => ({
    value: String(source.options[name] ?? ""),
    onCommit: (text: string) =>
      onChange({ ...source, options: { ...source.options, [name]: text ? readTyped(name, text) : undefined } }),
  });
  return (
    <div class="card">
      <h2>{source.name}</h2>
      {"cells" in source.data && (
        <SelectField
          label="Read as"
          value={source.kind}
          options={KINDS}
          onChange={(kind) => onChange({ ...source, kind })}
        />
      )}
      {source.kind === "history" && (
        <div class="pair">
          <CommitField
            label="Rows a year"
            placeholder={String(market?.estimate?.periodsPerYear ?? "")}
            {...option("periodsPerYear")}
          />
          <CommitField label="Decay, as 0.94" placeholder="none" {...option("decay")} />
        </div>
      )}
      {market?.estimate && <HistoryReport estimate={market.estimate} />}
      {problem && <Notice tone="bad">{problem}</Notice>}
    </div>
  );
}

interface Props {
  readonly workbook: Workbook;
  readonly reading: Reading | undefined;
  readonly onStart: (source: Source) => void;
  readonly onRead: (reading: Reading) => void;
}

export function SourcePanel({ workbook, reading, onStart, onRead }: Props) {
  const action = useAction();
  const picker = useRef<HTMLInputElement>(null);
  const latest = useRef<Source>(undefined);

  async function read(source: Source): Promise<void> {
    latest.current = source;
    onStart(source);
    const input = { ...source.data, ...source.options, kind: source.kind };
    const found: Omit<Reading, "source"> = await pool.run({ kind: "readMarket", input }).then(
      (market) => ({ market }),
      (failure) => ({ problem: messageOf(failure) }),
    );
    if (latest.current === source) onRead({ source, ...found });
  }

  async function loadSelection(): Promise<void> {
    const area = await selectedArea(workbook);
    const cells = (await readFilled(workbook, area, MAX_HISTORY_CELLS)).values;
    // A range that is refused even as a guess is refused again below, where the message has its place.
    const kind = await pool.run({ kind: "guessRangeKind", input: cells }).catch((): RangeKind => "correlation");
    await read({ name: addressOf(area), data: { cells }, kind, options: {} });
  }

  async function importFile(file: File): Promise<void> {
    // Only the text has to fit, and UTF-16 takes two bytes for each character.
    if (file.size > 2 * MAX_HISTORY_BYTES) checkFileSize(file.name, file.size, MAX_HISTORY_BYTES);
    const csv = decodeText(file.name, new Uint8Array(await file.arrayBuffer()));
    checkFileSize(file.name, csv.length, MAX_HISTORY_BYTES);
    await read({ name: file.name, data: { csv }, kind: "history", options: {} });
  }

  function onPicked({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const file = input.files?.[0];
    // Otherwise the same file could not be picked again after it has been corrected.
    input.value = "";
    if (file) action.run(() => importFile(file));
  }

  return (
    <section>
      {!reading && (
        <p class="quiet">
          Select a price history, a covariance, or volatilities with a correlation. One cell stands for the block around
          it.
        </p>
      )}
      <div class="buttons">
        <Button primary={!reading} disabled={action.isBusy} onClick={() => action.run(loadSelection)}>
          Load selection
        </Button>
        <Button disabled={action.isBusy} onClick={() => picker.current?.click()}>
          Import CSV…
        </Button>
        <input ref={picker} type="file" accept=".csv,.tsv,.txt,text/*" hidden onChange={onPicked} />
      </div>
      {action.feedback}
      {reading && <ReadingCard reading={reading} onChange={(source) => void read(source)} />}
    </section>
  );
}
