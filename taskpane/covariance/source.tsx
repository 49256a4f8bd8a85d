// Where the matrix comes from: a range or a file, what it was taken for, and how a history was read.
import { useRef } from "preact/hooks";
import { MAX_HISTORY_CELLS } from "../../src/text/grid.js";
import type { Market, RangeKind } from "../../src/tasks/market-range.js";
import { decodeText } from "../../src/csv/decode.js";
import { checkFileSize, checkTotalSize, MAX_HISTORY_BYTES } from "../../src/csv/size.js";
import type { HistoryOptions } from "../../src/history/options.js";
import type { HistorySource } from "../../src/history/series.js";
import { PricingError } from "../../src/errors.js";
import { messageOf } from "../../src/workers/errors.js";
import { pool } from "../pool.js";
import { addressOf } from "../sheet/address.js";
import { readFilled, selectedArea } from "../sheet/selected.js";
import { useAction } from "../ui/action.js";
import { Button, Notice, SelectField } from "../ui/controls.js";
import type { Workbook } from "../workbook.js";
import { HistoryFields, HistoryReport } from "./history.js";

/** A range with its address, or a file with its name. */
type Part = HistorySource & { readonly name: string };

export interface Source {
  /** Several are histories, joined by date. */
  readonly parts: readonly Part[];
  readonly kind: RangeKind;
  readonly options: HistoryOptions;
}

export interface Reading {
  readonly source: Source;
  readonly market?: Market;
  readonly problem?: string;
  /** The option or argument at fault. */
  readonly term?: string;
}

const KINDS = [
  ["history", "Price history"],
  ["covariance", "Covariance"],
  ["correlation", "Volatilities and correlation"],
] as const;

const NAMES_SHOWN = 4;

function titleOf({ parts }: Source): string {
  const names = parts.slice(0, NAMES_SHOWN).map(({ name }) => name);
  return names.join(", ") + (parts.length > NAMES_SHOWN ? ` and ${parts.length - NAMES_SHOWN} more` : "");
}

function ReadingCard({ reading, onChange }: { reading: Reading; onChange: (source: Source) => void }) {
  const { source, market, problem, term } = reading;
  const setOptions = (options: HistoryOptions) => onChange({ ...source, options: { ...source.options, ...options } });
  return (
    <div class="card">
      <h2>{titleOf(source)}</h2>
      {source.parts.length === 1 && "cells" in source.parts[0] && (
        <SelectField
          label="Read as"
          value={source.kind}
          options={KINDS}
          onChange={(kind) => onChange({ ...source, kind })}
        />
      )}
      {source.kind === "history" && (
        <HistoryFields options={source.options} estimate={market?.estimate} term={term} onChange={setOptions} />
      )}
      {market?.estimate && <HistoryReport estimate={market.estimate} />}
      {problem && <Notice tone="bad">{problem}</Notice>}
      {term === "splits" && (
        <div class="buttons">
          <Button onClick={() => setOptions({ splits: "adjust" })}>Adjust for splits</Button>
          <Button onClick={() => setOptions({ splits: "keep" })}>Keep as real</Button>
        </div>
      )}
    </div>
  );
}

async function readFile(file: File): Promise<Part & { csv: string }> {
  // Only the text has to fit, and UTF-16 takes two bytes for each character.
  if (file.size > 2 * MAX_HISTORY_BYTES) checkFileSize(file.name, file.size, MAX_HISTORY_BYTES);
  const csv = decodeText(file.name, new Uint8Array(await file.arrayBuffer()));
  checkFileSize(file.name, csv.length, MAX_HISTORY_BYTES);
  return { name: file.name, csv };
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
  const joining = useRef<Source>(undefined);
  const latest = useRef<Source>(undefined);

  async function read(source: Source): Promise<void> {
    latest.current = source;
    onStart(source);
    const [first, ...join] = source.parts;
    const input = { ...first, join, ...source.options, kind: source.kind };
    const found: Omit<Reading, "source"> = await pool.run({ kind: "readMarket", input }).then(
      (market) => ({ market }),
      (failure) => ({ problem: messageOf(failure), term: failure instanceof PricingError ? failure.term : undefined }),
    );
    if (latest.current === source) onRead({ source, ...found });
  }

  async function readSelection(): Promise<Part & { cells: unknown }> {
    const area = await selectedArea(workbook);
    return { name: addressOf(area), cells: (await readFilled(workbook, area, MAX_HISTORY_CELLS)).values };
  }

  async function loadSelection(): Promise<void> {
    const part = await readSelection();
    // A range that is refused even as a guess is refused again below, where the message has its place.
    const kind = await pool.run({ kind: "guessRangeKind", input: part.cells }).catch((): RangeKind => "correlation");
    await read({ parts: [part], kind, options: {} });
  }

  /** A part that is there already is read afresh in its place. */
  function readParts(added: readonly Part[], onto?: Source): Promise<void> {
    const kept = onto?.parts.map((part) => added.find(({ name }) => name === part.name) ?? part) ?? [];
    const parts = [...new Set([...kept, ...added])];
    checkTotalSize(parts.flatMap((part) => ("csv" in part ? part : [])));
    return read({ parts, kind: "history", options: onto?.options ?? {} });
  }

  function pickFiles(onto?: Source): void {
    joining.current = onto;
    picker.current?.click();
  }

  function onPicked({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const [files, onto] = [Array.from(input.files ?? []), joining.current];
    // Otherwise the same file could not be picked again after it has been corrected.
    input.value = "";
    if (files.length > 0) action.run(async () => readParts(await Promise.all(files.map(readFile)), onto));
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
        <Button disabled={action.isBusy} onClick={() => pickFiles()}>
          Import CSV…
        </Button>
        <input ref={picker} type="file" accept=".csv,.tsv,.txt,text/*" multiple hidden onChange={onPicked} />
      </div>
      {action.feedback}
      {reading && <ReadingCard reading={reading} onChange={(source) => void read(source)} />}
      {reading?.source.kind === "history" && (
        <div class="buttons">
          <Button
            small
            disabled={action.isBusy}
            onClick={() => action.run(async () => readParts([await readSelection()], reading.source))}
          >
            Join selection
          </Button>
          <Button small disabled={action.isBusy} onClick={() => pickFiles(reading.source)}>
            Join CSV…
          </Button>
        </div>
      )}
    </section>
  );
}
