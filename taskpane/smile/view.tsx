// The Smile tab follows the selection: a surface's quotes against its fit, and the models that can be fitted to it.
import { useEffect, useMemo, useState } from "preact/hooks";
import type { SurfaceReport } from "../../src/pricing/surface-report.js";
import { assetNamesFor } from "../../src/text/assets.js";
import { formatCount, plural } from "../format.js";
import { pool } from "../pool.js";
import { Awaited } from "../result/follow-up.js";
import { Warnings } from "../result/warnings.js";
import type { Selection } from "../selection.js";
import { localAddress } from "../sheet/address.js";
import { useAction } from "../ui/action.js";
import { useAnswer } from "../ui/answer.js";
import { Button, CommitField, Facts, Notice, SelectField } from "../ui/controls.js";
import { usePalette } from "../ui/theme.js";
import { valueLabel } from "../words.js";
import type { Workbook } from "../workbook.js";
import { Calibrate } from "./calibrate.js";
import { expiryLabel, misfitFacts, misfitOf, missOf } from "./labels.js";
import { LocalVolatility, Misses, SmileChart } from "./plots.js";
import { marketOf, type Source, sourceOf, surfacesNearby, type Typed } from "./source.js";

interface Props {
  readonly workbook: Workbook;
  readonly selection?: Selection;
  readonly isShown: boolean;
}

/** Events come in bursts, and each look reads a range. */
const SETTLE_MS = 150;
const ALL = -1;
/** What a bare grid of quotes lacks: each term, its label and an example. */
const MARKET_FIELDS = [
  ["spot", "Spot", "100"],
  ["rate", "Rate", "4%"],
  ["dividends", "Dividend yield", "0%"],
  ["valuationDate", "Valuation date", "If it has dates"],
] as const;

/** Counts the bursts of changes in the workbook, for as long as they matter. */
function useChanges(workbook: Workbook, matter: boolean): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    if (!matter) return undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    function tell(): void {
      timer = undefined;
      setCount((before) => before + 1);
    }
    const stop = workbook.onChange(() => void (timer ??= setTimeout(tell, SETTLE_MS)));
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [workbook, matter]);
  return count;
}

function Picker({ workbook, changes }: { workbook: Workbook; changes: number }) {
  const { value: found = [] } = useAnswer(() => surfacesNearby(workbook), [changes]);
  const action = useAction();
  return (
    <section>
      <div class="card">
        <p class="quiet">
          Select a grid of implied volatilities, a term sheet that has one, or a formula that uses one. Hold Ctrl to
          select a market and a surface that lie apart.
        </p>
        {found.length === 0 && <p class="quiet">For a sheet to try, open Examples and insert “A note on the smile”.</p>}
      </div>
      {found.length > 0 && <h3>On this sheet</h3>}
      {found.map(({ name, area }) => (
        <div class="heading" key={localAddress(area)}>
          {name}
          <Button small onClick={() => action.run(() => workbook.select(area))}>
            Show {localAddress(area)}
          </Button>
        </div>
      ))}
      {action.feedback}
    </section>
  );
}

function Summary({ report: { smiles, spot } }: { report: SurfaceReport }) {
  const quotes = smiles.flatMap((smile) => smile.quotes);
  const [misses, spikes, worthless] = ["miss", "spike", "worthless"].map(
    (kind) => quotes.filter(({ mark }) => mark === kind).length,
  );
  const counted = quotes.filter(({ mark }) => mark === undefined || mark === "miss");
  const faults = [
    misses > 0 && `The fit misses ${plural(misses, "quote")} by over half a point.`,
    spikes > 0 && `${plural(spikes, "lone spike")} ${spikes > 1 ? "are" : "is"} left out of the fit and its misfit.`,
  ].filter(Boolean);
  return (
    <>
      <div class="card">
        <h3>
          {plural(quotes.length, "quote")} at {formatCount(smiles.length)} {smiles.length > 1 ? "expiries" : "expiry"},
          spot {valueLabel(undefined, spot, 6)}
        </h3>
        {counted.length > 0 && <Facts facts={misfitFacts(misfitOf(counted))} />}
        <p class="hint">
          {worthless > 0 && `This does not count ${plural(worthless, "quote")} of next to no worth. `}A price’s error
          bar is about the fitted model. It does not cover these misses, or the choice of model.
        </p>
      </div>
      {faults.length > 0 && (
        <Notice tone="warning">{faults.join(" ")} Look for a typing slip, or arbitrage with the quotes nearby.</Notice>
      )}
    </>
  );
}

/** The expiry with the worst of the marked quotes, or else all. */
function firstExpiry({ smiles }: SurfaceReport): number {
  const sizes = smiles.map(({ quotes }) =>
    quotes.reduce((most, one) => Math.max(most, one.mark && one.mark !== "worthless" ? Math.abs(missOf(one)) : 0), 0),
  );
  return Math.max(...sizes) > 0 ? sizes.indexOf(Math.max(...sizes)) : ALL;
}

function Fit({ workbook, source, report }: { workbook: Workbook; source: Source; report: SurfaceReport }) {
  const { smiles, today } = report;
  const [chosen, setChosen] = useState<number>();
  const expiry = chosen !== undefined && chosen < smiles.length ? chosen : firstExpiry(report);
  const most = Math.min(smiles.length, usePalette().series.length);
  const [drawn, times] = useMemo(() => {
    const spread = (_: unknown, k: number) => smiles[Math.round((k * (smiles.length - 1)) / Math.max(1, most - 1))];
    const some = expiry === ALL ? Array.from({ length: most }, spread) : [smiles[expiry]];
    return [some, some.map(({ time }) => time)];
  }, [smiles, expiry]);
  return (
    <>
      <section>
        {smiles.length > 1 && (
          <SelectField
            label="Expiry"
            value={expiry}
            options={[
              [ALL, most < smiles.length ? `${most} of the ${smiles.length}` : "All"],
              ...smiles.map(({ time }, k) => [k, expiryLabel(time, today)] as const),
            ]}
            onChange={setChosen}
          />
        )}
        <SmileChart report={report} smiles={drawn} fit="the fit" />
        <Misses report={report} />
      </section>
      <section>
        <LocalVolatility report={report} />
      </section>
      <Calibrate key={source.model} {...{ workbook, source, report, times }} />
    </>
  );
}

function attempt<Value>(make: () => Value): Value | Error {
  try {
    return make();
  } catch (failure) {
    return failure as Error;
  }
}

interface SurfaceProps {
  readonly workbook: Workbook;
  readonly source: Source;
  readonly typed: Typed;
  readonly onType: (typed: Typed) => void;
}

function Surface({ workbook, source, typed, onType }: SurfaceProps) {
  const [asset, setAsset] = useState<number>();
  const market = useMemo(() => attempt(() => marketOf(source)), [source]);
  // The cells are read again at every event, and are mostly as they were.
  const key = useMemo(() => (market instanceof Error ? market.message : JSON.stringify(market.terms)), [market]);
  const { value, failure, isPending } = useAnswer(
    (signal) => {
      if (market instanceof Error) throw market;
      return pool.run({ kind: "surfaceReport", input: { terms: market.terms, asset } }, { signal });
    },
    [key, asset],
  );
  const isUntold = source.isBare && !(typed.spot && typed.rate);
  const report = isUntold ? undefined : value;
  const hasSmile = report !== undefined && report.counts[report.asset] > report.smiles.length;
  const names = report ? assetNamesFor(report.counts.length, report.names) : [];
  return (
    <div aria-busy={isPending && report !== undefined}>
      <section>
        <h2>{source.address}</h2>
        {source.isBare && (
          <>
            <p class="quiet">These quotes have no market. Type one, or hold Ctrl and select its cells as well.</p>
            <div class="pair">
              {MARKET_FIELDS.map(([name, label, placeholder]) => (
                <CommitField
                  key={name}
                  {...{ label, placeholder }}
                  value={typed[name] ?? ""}
                  onCommit={(text) => onType({ ...typed, [name]: text })}
                />
              ))}
            </div>
          </>
        )}
        {failure && !isUntold && !isPending && <Notice tone="bad">{failure.message}</Notice>}
        {isPending && !report && !isUntold && <Awaited what="Fitting the surface" height={120} />}
        {report && (
          <>
            {names.length > 1 && (
              <SelectField
                label="Asset"
                value={report.asset}
                options={names.map((name, i) => [i, name])}
                onChange={setAsset}
              />
            )}
            {!(market instanceof Error) && market.isOverridden && !source.model && (
              <p class="quiet">These terms put another model, or flat volatilities, in place of this surface.</p>
            )}
            {hasSmile ? (
              <Summary report={report} />
            ) : (
              <p class="card quiet">{names[report.asset]} has one volatility for all strikes, and so no smile.</p>
            )}
            <Warnings warnings={report.warnings} />
          </>
        )}
      </section>
      {hasSmile && <Fit key={report.asset} {...{ workbook, source, report }} />}
    </div>
  );
}

export function SmileView({ workbook, selection, isShown }: Props) {
  const [typed, setTyped] = useState<Typed>({});
  const changes = useChanges(workbook, isShown);
  // While a formula is calculated, or the tab is out of view, what was last found stays.
  const [found, setFound] = useState<{ source?: Source; failure?: Error }>();
  const isLooking = isShown && selection !== undefined && selection.state !== "busy";
  useEffect(() => {
    if (!isLooking) return undefined;
    let isWanted = true;
    sourceOf(workbook, selection, typed).then(
      (source) => isWanted && setFound({ source }),
      (failure: Error) => isWanted && setFound({ failure }),
    );
    return () => void (isWanted = false);
  }, [workbook, selection, isLooking, changes, typed]);
  if (!found) return isShown ? <Awaited what="Calculating" height={120} /> : null;
  const { source, failure } = found;
  return (
    <div aria-busy={!isLooking}>
      {failure && (
        <section>
          <Notice tone="bad">{failure.message}</Notice>
          <p class="hint">Select just the cells of the market and its surface, or a formula that uses them.</p>
        </section>
      )}
      {source && <Surface {...{ workbook, source, typed }} onType={setTyped} />}
      {!source && !failure && <Picker {...{ workbook, changes }} />}
    </div>
  );
}
