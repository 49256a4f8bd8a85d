// The Trade tab: a form that inserts a term sheet with its formula, or edits one.
import { useMemo, useState } from "preact/hooks";
import { tradeOfTerms } from "../../functions/calls.js";
import type { LevelSize } from "../../src/pricing/result.js";
import type { DateSystem } from "../../src/time/moment.js";
import { PricingError } from "../../src/errors.js";
import { requireTerm } from "../../src/terms/names.js";
import type { Term, TermName } from "../../src/terms/terms.js";
import { messageOf } from "../../src/workers/errors.js";
import { dateSystem } from "../date-system.js";
import { formatCount, formatHugeCount } from "../format.js";
import { pool } from "../pool.js";
import { hasGrids, pointsName } from "../result/convergence.js";
import { addressOf } from "../sheet/address.js";
import { columnWidths } from "../sheet/cells.js";
import { type Confirm, cornerOf, type Destination, DESTINATIONS, place } from "../sheet/place.js";
import { useAction } from "../ui/action.js";
import { useAnswer } from "../ui/answer.js";
import { Button, Facts, Notice, SelectField } from "../ui/controls.js";
import type { Workbook } from "../workbook.js";
import { inWords, uncapitalised } from "../words.js";
import { firstDated, serialOfToday, TODAY } from "./dates.js";
import { NEW_TRADE, readDraft, type TradeDraft, type Values } from "./draft.js";
import { withProduct } from "./edits.js";
import { isImplied, shownTerms } from "./fields.js";
import { TermFields } from "./form.js";
import { GROUPS, termSheet, tradeBlock, valuesIn, withUsualRows } from "./layout.js";
import { type Link, linkSelected, linkTo, update, withSelectedTable } from "./linked.js";
import { type ProductName, PRODUCTS } from "./products.js";

/** Checking waits this long for the next key. */
const TYPING_MS = 250;

const PRODUCT_OPTIONS = Object.entries(PRODUCTS).map(([name, { label }]) => [name as ProductName, label] as const);

interface Props {
  readonly workbook: Workbook;
  readonly draft: TradeDraft;
  readonly onChange: (draft: TradeDraft) => void;
  readonly onWritten: () => void;
}

/** Reads the terms as their cells would be read, and has a worker validate them. It solves nothing. */
async function checkTerms(values: Values, names: readonly string[], system?: DateSystem, signal?: AbortSignal) {
  const dated = values.valuationDate === undefined && firstDated(values);
  if (dated) {
    throw new PricingError("valuationDate", `is required, since ${dated.name} has a date. Enter a date, or today.`);
  }
  const valuationDate = values.valuationDate === TODAY ? serialOfToday(system) : values.valuationDate;
  const [sheet, skipped] = termSheet({ ...values, valuationDate }, names);
  const input = { dateSystem: system, ...tradeOfTerms([valuesIn(sheet.slice(skipped))]) };
  return pool.run({ kind: "levelSize", input }, { signal });
}

function Size({ size: { level, method, points, log10FullPoints, affordable } }: { size: LevelSize }) {
  if (!affordable)
    return <Notice tone="bad">Past the work limit. The finest level for this trade is {level - 1}.</Notice>;
  return (
    <div class="card" role="status">
      <Facts
        facts={
          hasGrids(method)
            ? [
                ["Sparse grid points", formatCount(points)],
                ["Full grid points", formatHugeCount(log10FullPoints)],
              ]
            : [[pointsName(method), formatCount(points)]]
        }
      />
    </div>
  );
}

export function TradeView({ workbook, draft, onChange, onWritten }: Props) {
  const [loading, writing] = [useAction(), useAction(draft)];
  const [lastLink, setLink] = useState<Link>();
  const [saved, setSaved] = useState(NEW_TRADE);
  // Another market's numbers do not belong under a sheet's names.
  const isOtherBasket = saved.assetNames.length > 0 && String(saved.assetNames) !== String(draft.assetNames);
  const link = isOtherBasket ? undefined : lastLink;
  const [destination, setDestination] = useState<Destination>("sheet");
  const [showsHelp, setHelp] = useState(false);
  const [focused, onFocus] = useState<Term>();
  const { value: system } = useAnswer(dateSystem, []);
  const { values, problems: unreadable } = useMemo(() => readDraft(draft, system), [draft, system]);
  const check = (terms: Values, signal?: AbortSignal) => checkTerms(terms, draft.assetNames, system, signal);
  const faultOf = (terms: Values) => check(terms).then(() => undefined, messageOf);
  const onLink = async (name: TermName) => onChange(await withSelectedTable(workbook, draft, name, system));
  const checked = useAnswer(
    async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, TYPING_MS));
      return unreadable.length > 0 || signal.aborted ? undefined : check(values, signal);
    },
    [values],
  );
  const { failure, value: size } = checked;
  // Half a number is often unreadable, so even that is not said until the typing pauses.
  const problems =
    checked.isPending && !failure ? [] : [...unreadable, ...(failure instanceof PricingError ? [failure] : [])];
  const shown = shownTerms(draft);
  const hasField =
    failure instanceof PricingError && shown.some((term) => term.name === failure.term && !isImplied(term, draft));
  const unshown = link?.unshown?.map(requireTerm).filter((term) => !shown.includes(term)) ?? [];

  async function load(confirm: Confirm): Promise<void> {
    const found = await linkSelected(workbook, system);
    if (draft !== saved) await confirm("The form has changes that are in no sheet. Replace them?", "Replace");
    setLink(found.link);
    setSaved(found.draft);
    onChange(found.draft);
  }

  async function insert(confirm: Confirm): Promise<void> {
    if (unreadable.length > 0) throw unreadable[0];
    const { affordable, level } = await check(values);
    if (!affordable) throw new PricingError("level", `is past the work limit. The finest allowed is ${level - 1}.`);
    const written = withUsualRows(values);
    const width = Math.max(...termSheet(written, draft.assetNames)[0].map(({ length }) => length));
    const corner = await cornerOf(workbook, destination, "Trade", columnWidths(width - 1));
    const { block, price, terms } = tradeBlock(written, draft.assetNames, corner, draft.sources);
    await place(workbook, corner, block, confirm);
    await workbook.select(price);
    setLink({ ...(await linkTo(workbook, terms)), values: written, hasUsualRows: true });
    setSaved(draft);
    onWritten();
  }

  async function save(link: Link, confirm: Confirm): Promise<string> {
    if (unreadable.length > 0) throw unreadable[0];
    // A sheet may be only a part of a trade, so only a fault that the edit brings in is questioned.
    const [before, after] = await Promise.all([link.values, values].map(faultOf));
    if (after && after !== before) await confirm(`${inWords(after)} Update the term sheet all the same?`, "Go on");
    const fresh = Object.entries(draft.sources ?? {}).filter(
      ([name, area]) => area !== saved.sources?.[name as TermName],
    );
    const updated = await update(
      workbook,
      link,
      link.hasUsualRows ? withUsualRows(values) : values,
      confirm,
      Object.fromEntries(fresh),
    );
    // New rows may have moved linked cells. The sheet's formulas follow them, but the form's addresses would not.
    const hasMoved = Object.values(draft.sources ?? {}).some((area) => area?.sheet === link.area.sheet);
    const kept = hasMoved && updated && updated.area.rows > link.area.rows ? { ...draft, sources: {} } : draft;
    setSaved(kept);
    onChange(kept);
    if (!updated) return "Nothing was edited, so the term sheet was left as it is.";
    setLink(updated);
    return `Updated ${addressOf(updated.area)}.`;
  }

  const notes = {
    spots: draft.assetNames.length > 1 && <p class="names">In the order {draft.assetNames.join(", ")}.</p>,
    level: size && values.level !== undefined && (
      <div aria-busy={checked.isPending}>
        <Size size={size} />
      </div>
    ),
  };
  return (
    <>
      <section>
        <div class="heading">
          <Button disabled={loading.isBusy} onClick={() => loading.run(load)}>
            Edit selected terms
          </Button>
          <label class="check">
            <input type="checkbox" checked={showsHelp} onChange={(event) => setHelp(event.currentTarget.checked)} />
            All help
          </label>
        </div>
        {loading.feedback}
        {link && <p class="quiet">Editing {addressOf(link.area)}.</p>}
        {link?.overrides && (
          <Notice tone="warning">
            The formula adds terms that override this sheet: <code>{link.overrides}</code>
          </Notice>
        )}
        {unshown.length > 0 && (
          <Notice tone="warning">
            The sheet also has {unshown.map(({ label }) => uncapitalised(label)).join(", ")}, for which this product and
            model have no field. An update leaves that as it is.
          </Notice>
        )}
        <SelectField
          label="Product"
          hint={PRODUCTS[draft.product].summary}
          value={draft.product}
          options={PRODUCT_OPTIONS}
          onChange={(name) => onChange(withProduct(draft, name))}
        />
      </section>
      {GROUPS.map(([group, heading]) => (
        <section key={group} role="group" aria-label={heading}>
          <h2>{heading}</h2>
          <TermFields {...{ group, draft, values, problems, onChange, onLink, onFocus, showsHelp, notes }} />
        </section>
      ))}
      <section class="actions">
        {focused && !showsHelp && shown.includes(focused) && (
          // A screen reader has had this with the field.
          <p class="hint help" aria-hidden="true">
            <strong>{focused.label}.</strong> {inWords(focused.help)}
          </p>
        )}
        {failure && !hasField && <Notice tone="bad">{failure.message}</Notice>}
        {link && (
          <div class="buttons">
            <Button primary disabled={writing.isBusy} onClick={() => writing.run((confirm) => save(link, confirm))}>
              Update the term sheet
            </Button>
          </div>
        )}
        <div class="pair ends">
          <SelectField label="New term sheet in" value={destination} options={DESTINATIONS} onChange={setDestination} />
          <Button primary={!link} disabled={writing.isBusy} onClick={() => writing.run(insert)}>
            Insert and price
          </Button>
        </div>
        {writing.feedback}
      </section>
    </>
  );
}
