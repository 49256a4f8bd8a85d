// Writes the matrix to the sheet, or hands it to the trade form.
import { useState } from "preact/hooks";
import type { Matrix } from "../../src/terms/trade.js";
import { pool } from "../pool.js";
import { addressOf, areaFrom } from "../sheet/address.js";
import { columnWidths } from "../sheet/cells.js";
import { checkName, type Confirm, cornerOf, type Destination, DESTINATIONS, place } from "../sheet/place.js";
import type { MarketTerms } from "../trade/edits.js";
import { useAction } from "../ui/action.js";
import { Button, SelectField, TextField } from "../ui/controls.js";
import type { Workbook } from "../workbook.js";
import { completeVols, type MarketDraft } from "./draft.js";
import { correlationLayout, covarianceLayout, type Layout, volsLayout } from "./layout.js";

const FORMS = [
  ["covariance", "Covariance"],
  ["vols", "Volatilities and correlation"],
  ["correlation", "Correlation alone"],
] as const;
type Form = (typeof FORMS)[number][0];

interface Props {
  readonly workbook: Workbook;
  readonly draft: MarketDraft | undefined;
  readonly correlation: Matrix;
  /** Whether another draft is about to take this one's place. */
  readonly isStale: boolean;
  readonly onUse: (market: MarketTerms) => void;
}

function requireVols(draft: MarketDraft): readonly number[] {
  const vols = completeVols(draft);
  if (vols) return vols;
  throw new Error(`${draft.names[draft.vols.indexOf(undefined)]} has no volatility yet. Enter it under Volatilities.`);
}

/** Rejects unless the matrix is valid. */
async function layoutOf(form: Form, draft: MarketDraft, correlation: Matrix): Promise<Layout> {
  const vols = form === "correlation" ? draft.names.map(() => 1) : requireVols(draft);
  const covariance = await pool.run({ kind: "covariance", input: { vols, correlation } });
  if (form === "covariance") return covarianceLayout(draft.names, covariance);
  return form === "vols" ? volsLayout(draft.names, vols, correlation) : correlationLayout(draft.names, correlation);
}

/** With no draft it shows nothing, but keeps what was typed. */
export function Output({ workbook, draft, correlation, isStale, onUse }: Props) {
  const action = useAction(draft);
  const [form, setForm] = useState<Form>("covariance");
  const [destination, setDestination] = useState<Destination>("sheet");
  const [typedName, setName] = useState("");
  if (!draft) return null;

  const write = async (confirm: Confirm) => {
    const name = typedName.trim();
    if (name) checkName(name);
    const { block, argument } = await layoutOf(form, draft, correlation);
    const taken = name && (await workbook.findName(name));
    if (taken) await confirm(`The name ${name} refers to ${taken}. Move it to the new cells?`, "Move");
    const sheet = form === "correlation" ? "Correlation" : "Covariance";
    const corner = await cornerOf(workbook, destination, sheet, columnWidths(draft.names.length));
    const area = await place(workbook, corner, block, confirm);
    if (name)
      await workbook.setName(name, areaFrom(area, argument.row, argument.column, argument.rows, argument.columns));
    await workbook.select(area);
    return `Written to ${addressOf(area)}${name && `, as ${name}`}.`;
  };

  const use = async () => {
    const vols = requireVols(draft);
    await pool.run({ kind: "covariance", input: { vols, correlation } });
    onUse({ names: draft.names, vols, correlation, spots: draft.spots });
  };

  return (
    <section>
      <h2>Use it</h2>
      <SelectField label="Write as" value={form} options={FORMS} onChange={setForm} />
      <div class="pair">
        <SelectField label="Write to" value={destination} options={DESTINATIONS} onChange={setDestination} />
        <TextField label="Range name" placeholder="none" value={typedName} onInput={setName} />
      </div>
      <div class="buttons">
        <Button primary disabled={action.isBusy || isStale} onClick={() => action.run(use)}>
          Use in a trade
        </Button>
        <Button disabled={action.isBusy || isStale} onClick={() => action.run(write)}>
          Write to sheet
        </Button>
      </div>
      {action.feedback}
    </section>
  );
}
