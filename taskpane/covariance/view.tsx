// The Covariance tab: load a matrix, edit it, see whether it is valid, and use it.
import { useMemo, useRef, useState } from "preact/hooks";
import type { Market } from "../../src/tasks/market-range.js";
import type { Matrix } from "../../src/terms/trade.js";
import { formatNumber } from "../format.js";
import { pool } from "../pool.js";
import type { MarketTerms } from "../trade/edits.js";
import { useAnswer } from "../ui/answer.js";
import { Button, Notice } from "../ui/controls.js";
import type { Workbook } from "../workbook.js";
import { completeVols, type MarketDraft, shifted, withMatrix } from "./draft.js";
import { Editor } from "./editor.js";
import { Output } from "./output.js";
import { RepairOffer } from "./repair.js";
import { type Reading, type Source, SourcePanel } from "./source.js";
import { Spectrum } from "./spectrum.js";

const MOST_UNDOS = 50;
/** An eigenvalue nearer to 0 than this is 0 to rounding. */
const SINGULAR = 1e-10;

function draftOf({ names, vols, correlation, estimate }: Market): MarketDraft {
  return { names, vols: vols ?? names.map(() => undefined), correlation, shift: 0, spots: estimate?.latest };
}

interface Step {
  readonly reading: Reading;
  /** Absent if the source was refused. */
  readonly draft?: MarketDraft;
}

/** The present step and those before it. Loading is a step like any other, so it loses no edits. */
function useSteps() {
  const [steps, setSteps] = useState<readonly Step[]>([]);
  // Until it has been read, the draft is still that of the source before.
  const [loading, startLoading] = useState<Source>();
  function load(reading: Reading): void {
    startLoading(undefined);
    const step = { reading, draft: reading.market && draftOf(reading.market) };
    setSteps((all) => [...all.filter(({ draft }) => draft).slice(-MOST_UNDOS), step]);
  }
  function change(draft: MarketDraft): void {
    setSteps((all) => {
      const { reading, draft: last } = all[all.length - 1];
      // One drag of the slider is one step.
      const isDrag = last?.shift && last.correlation === draft.correlation && last.vols === draft.vols;
      return [...all.slice(-MOST_UNDOS, isDrag ? -1 : undefined), { reading, draft }];
    });
  }
  const undo = steps.length > 1 ? () => setSteps(steps.slice(0, -1)) : undefined;
  return { ...steps.at(-1), loading, startLoading, load, change, undo };
}

function verdictOf(smallest: number, isValid: boolean): string {
  if (isValid && smallest < SINGULAR) return "Valid, and singular, which is fine.";
  return `${isValid ? "Valid" : "Not valid"}. Smallest eigenvalue ${formatNumber(smallest, 3)}.`;
}

export function CovarianceView({ workbook, onUse }: { workbook: Workbook; onUse: (market: MarketTerms) => void }) {
  const { reading, draft, loading, startLoading, load, change, undo } = useSteps();
  const correlation = useMemo(() => (draft ? shifted(draft) : []), [draft?.correlation, draft?.shift]);
  const vols = draft && completeVols(draft);
  const {
    value: found,
    failure,
    isPending,
  } = useAnswer(
    (signal) => draft && pool.run({ kind: "inspectCovariance", input: { vols: vols ?? 1, correlation } }, { signal }),
    [vols, correlation],
  );
  const [editor, repair] = [useRef<HTMLElement>(null), useRef<HTMLElement>(null)];
  function goToRepair(): void {
    repair.current?.querySelector<HTMLElement>(".button")?.focus();
  }
  function apply(matrix: Matrix): void {
    if (draft) change(withMatrix(draft, matrix));
    editor.current?.querySelector<HTMLElement>("[role=application]")?.focus();
  }
  return (
    <>
      <SourcePanel
        workbook={workbook}
        reading={loading ? { source: loading } : reading}
        onStart={startLoading}
        onRead={load}
      />
      {(draft ?? undo) && (
        <section ref={editor} aria-busy={Boolean(loading)}>
          <div class="heading">
            <h2>Correlations</h2>
            <div class="buttons">
              {draft && found?.problem && (
                <Button small primary onClick={goToRepair}>
                  Repair…
                </Button>
              )}
              <Button small disabled={!undo} onClick={() => undo?.()}>
                Undo
              </Button>
            </div>
          </div>
          {draft && (
            <>
              <div class="stack" aria-busy={isPending}>
                {failure && <Notice tone="bad">{failure.message}</Notice>}
                {found && (
                  <Notice tone={found.problem ? "bad" : "good"}>
                    {verdictOf(found.smallestEigenvalue, !found.problem)}
                  </Notice>
                )}
              </div>
              <Editor draft={draft} correlation={correlation} onChange={change} />
            </>
          )}
        </section>
      )}
      {draft && found?.problem && (
        <section ref={repair}>
          <h2>Repair</h2>
          <p class="hint">No assets can have these correlations, so no price can be had from them.</p>
          <RepairOffer names={draft.names} correlation={correlation} onApply={apply} />
        </section>
      )}
      {draft && found && correlation.length > 1 && (
        <section aria-busy={isPending}>
          <Spectrum components={found.components} of={vols ? "covariance" : "correlation"} />
        </section>
      )}
      <Output workbook={workbook} draft={draft} correlation={correlation} isStale={Boolean(loading)} onUse={onUse} />
    </>
  );
}
