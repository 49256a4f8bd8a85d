// Fits a model to the surface, draws it against the quotes, and inserts it as a live formula.
import { useMemo, useState } from "preact/hooks";
import { type Calibration, calibrationSheet } from "../../src/calibration/result.js";
import { LEAST_QUOTES, termsToFit } from "../../src/calibration/terms.js";
import { entryOf } from "../../src/cells/items.js";
import { FOURIER_MODELS, type FourierModel } from "../../src/models/model.js";
import type { ReportedSmile, SurfaceReport } from "../../src/pricing/surface-report.js";
import { pool } from "../pool.js";
import { Awaited } from "../result/follow-up.js";
import { Warnings } from "../result/warnings.js";
import * as cell from "../sheet/cells.js";
import { type Confirm, placeBelow } from "../sheet/place.js";
import { useAction } from "../ui/action.js";
import { useAnswer } from "../ui/answer.js";
import { Button, Facts, Notice, Segments } from "../ui/controls.js";
import { spellingOf } from "../words.js";
import type { Block, Workbook } from "../workbook.js";
import { misfitFacts, misfitOf } from "./labels.js";
import { parameterFacts } from "./parameters.js";
import { SmileChart } from "./plots.js";
import { itemsOf, type Source } from "./source.js";

interface Props {
  readonly workbook: Workbook;
  readonly source: Source;
  readonly report: SurfaceReport;
  /** The times of the expiries to draw. */
  readonly times: readonly number[];
}

const MODELS = FOURIER_MODELS.map((model) => [model, spellingOf(model)] as const);
/** No trade under these models has more, and each takes a fit of its own. */
const MOST_ASSETS = 20;
/** About that of a fit's chart. */
const HEIGHT = 240;

/** With the room that it spills into, so that this is checked too. */
function blockOf(calibration: Calibration, formula: string): Block {
  return calibrationSheet(calibration).map((row, i) =>
    row.map((value, j) => {
      if (i + j === 0) return { formula, style: { bold: true } };
      return typeof value === "number" && row[0] in calibration.parameters ? cell.spillRoom(["0.0000"])[0] : {};
    }),
  );
}

function smilesOf({ quotes }: Calibration, asset: number, times: readonly number[]): ReportedSmile[] {
  return times.map((time) => {
    const own = quotes.filter((quote) => quote.asset === asset + 1 && quote.expiry === time);
    return { time, quotes: own, curve: own.map(({ strike, fitted }) => [strike, fitted]) };
  });
}

export function Calibrate({ workbook, source, report, times }: Props) {
  const [model, setModel] = useState<FourierModel>(source.model ?? "heston");
  const [isAsked, setAsked] = useState(source.model !== undefined);
  // A trade needs the parameters of all its assets. Where those cannot be had, the one in view is picked by its name.
  const isAll = report.counts.length <= MOST_ASSETS && report.counts.every((count) => count >= LEAST_QUOTES);
  const picked = isAll ? undefined : report.names?.[report.asset];
  const asset = picked === undefined ? report.asset : 0;
  const { value, failure, isPending } = useAnswer(
    (signal) => {
      if (!isAsked) return undefined;
      const pick = picked === undefined ? [] : [entryOf("assets", picked)];
      const input = termsToFit([...source.entries, ...pick, entryOf("model", model)]);
      return pool.run({ kind: "calibrate", input }, { signal });
    },
    [report, model, isAsked],
  );
  const calibration = isPending ? undefined : value;
  const smiles = useMemo(() => calibration && smilesOf(calibration, asset, times), [calibration, times]);
  const action = useAction(calibration);
  const assets = calibration?.quotes.at(-1)?.asset ?? 1;
  const hasSpikes = report.smiles.some(({ quotes }) => quotes.some(({ mark }) => mark === "spike"));

  async function insert(fit: Calibration, confirm: Confirm): Promise<void> {
    const items = [`"${model}"`, source.items, ...(picked === undefined ? [] : [itemsOf("assets", picked)])];
    const block = blockOf(fit, `=SGCALIBRATE(${items.join(", ")})`);
    await placeBelow(workbook, source.sheet, () => ({ block, at: [0, 0] }), confirm);
  }

  return (
    <section>
      <h2>Calibrate a model</h2>
      <Segments label="Model" value={model} options={MODELS} onChange={setModel} />
      {!isAsked && (
        <div class="buttons">
          <Button primary onClick={() => setAsked(true)}>
            Calibrate
          </Button>
        </div>
      )}
      {isAsked && isPending && <Awaited what={`Calibrating ${spellingOf(model)}`} height={HEIGHT} />}
      {failure && !isPending && <Notice tone="bad">{failure.message}</Notice>}
      {calibration && smiles && (
        <>
          <div class="card" role="status">
            <Facts facts={misfitFacts(misfitOf(calibration.quotes.filter((quote) => quote.asset === asset + 1)))} />
            <Facts facts={parameterFacts(calibration, asset)} />
          </div>
          <Warnings warnings={calibration.warnings.filter((warning) => !report.warnings.includes(warning))} />
          {hasSpikes && <Notice tone="warning">A model is fitted to the lone spikes too. Mend those first.</Notice>}
          <SmileChart report={report} smiles={smiles} fit={`the ${spellingOf(model)} model`} />
          {source.items === undefined ? (
            <p class="hint">To insert the fit, select a term sheet, or a formula with one call on plain references.</p>
          ) : model === source.model ? (
            <p class="hint">This fit is in {source.address}. Give its cells to SGPRICE, with a contract.</p>
          ) : (
            <>
              <div class="buttons">
                <Button primary disabled={action.isBusy} onClick={() => action.run((ask) => insert(calibration, ask))}>
                  Insert as a formula
                </Button>
              </div>
              <p class="hint">
                It goes under all that the sheet holds{assets > 1 && `, with a column for each of the ${assets} assets`}
                .
              </p>
            </>
          )}
          {action.feedback}
        </>
      )}
    </section>
  );
}
