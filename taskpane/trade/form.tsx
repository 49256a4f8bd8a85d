// The fields of the trade form, one for each term of the table that applies.
import { type ComponentChildren, Fragment } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { PricingError } from "../../src/errors.js";
import { type ChoiceTerm, type NumericTerm, type Term, type TermName, TERMS } from "../../src/terms/terms.js";
import { isPair } from "../../src/terms/values.js";
import { plural } from "../format.js";
import { Button, type Described, Field, Segments, SelectField, TextField } from "../ui/controls.js";
import { HeatCanvas, signedHeat } from "../ui/heat-map.js";
import { choiceLabel, inWords } from "../words.js";
import type { TradeDraft, Values } from "./draft.js";
import { withExtra, withTyped } from "./edits.js";
import { applies, defaultOf, extraOf, extrasIn, isImplied, isOpen, payoffOf, rivalsOf, shownTerms } from "./fields.js";
import { TableField } from "./table-field.js";
import type { Value } from "../../src/cells/entry.js";

interface FormProps {
  readonly group: Term["group"];
  readonly draft: TradeDraft;
  readonly values: Values;
  readonly problems: readonly PricingError[];
  readonly onChange: (draft: TradeDraft) => void;
  /** Links a table to the selected cells. */
  readonly onLink: (name: TermName) => Promise<void>;
  readonly showsHelp: boolean;
  readonly onFocus: (term: Term) => void;
  /** Shown under a term's field. */
  readonly notes?: Partial<Record<Term["name"], ComponentChildren>>;
}

interface FieldProps<Kind extends Term> extends Described {
  readonly term: Kind;
  readonly text: string;
  readonly read: Value | undefined;
  /** What an empty field means. */
  readonly usual: string | undefined;
  readonly onInput: (text: string) => void;
}

const PLACEHOLDERS: Readonly<Record<Exclude<Term["shape"], "choice" | "table">, string>> = {
  number: "",
  names: "a list, as AAPL, MSFT",
  list: "a list, as 1, 2, 3",
  perAsset: "one each, or one for all",
  matrix: "a row to a line",
  pairwise: "one number, or a row to a line",
};
const OWN_PLACEHOLDERS: Partial<Record<TermName, string>> = {
  valuationDate: "a date, or today",
  maturity: "1.5, 18M or a date",
  barrierTimes: "continuous, daily…",
  observationTimes: "quarterly, or dates",
  paymentTimes: "dates, or a lag such as 5D",
  coupon: "none, or 2%",
  couponBarrier: "none, or 70%",
  autocallBarrier: "none, or 100%",
  knockIn: "as 60%",
  dividends: "none, or 2%",
  pastAverage: "if fixing has begun",
  dividendModel: "The default",
  dateOrder: "From the dates",
  dateSystem: "The workbook's",
  timeScheme: "The faster",
  tolerance: "automatic, or a share of notional as 1e-6",
};
const OWN_LABELS: Partial<Record<TermName, string>> = {
  payoff: "Underlying",
  dividends: "Dividend yields",
  coupon: "Coupon per period",
};
/** Beside the term that they replace. */
const RIVAL_LABELS: Partial<Record<TermName, string>> = {
  vols: "Flat",
  rate: "Flat",
  rateCurve: "Curve",
  discountCurve: "Discount factors",
  dividends: "Yield",
  dividendCurve: "Curve",
  forwardCurve: "Forwards",
  volCurve: "Curve",
};
/** They are asked for first, or decide which other fields there are and how those are read. */
const LEADING: readonly TermName[] = ["type", "payoff", "strike", "maturity", "exercise", "model", "valuationDate"];
/** Lists that are mostly short, and then take half a row. */
const MOSTLY_SHORT: readonly TermName[] = [
  "initialSpots",
  "observationTimes",
  "coupon",
  "couponBarrier",
  "autocallBarrier",
  "barrierTimes",
];
const MOST_IN_HALF_A_ROW = 16;
/** A larger matrix is shown as a picture until its text is asked for. */
const MOST_TEXT_SHOWN = 120;

function ChoiceField({ term, text, usual, onInput, ...described }: FieldProps<ChoiceTerm>) {
  // A note is chosen as a product.
  const values = term.choices.map(({ value }) => value).filter((value) => value !== "note");
  const hasDefault = values.includes(usual ?? "");
  const none = hasDefault
    ? []
    : [["", term.required ? "Choose…" : (OWN_PLACEHOLDERS[term.name] ?? usual ?? "None")] as const];
  return (
    <SelectField
      {...described}
      value={text || (hasDefault ? (usual ?? "") : "")}
      options={[...none, ...values.map((value) => [value, choiceLabel(term.name, value)] as const)]}
      onChange={onInput}
    />
  );
}

function MatrixField({ term, text, read, onInput, ...described }: FieldProps<NumericTerm>) {
  const [typed, setTyped] = useState<string>();
  const isPicture = typeof read === "object" && text.length > MOST_TEXT_SHOWN && text !== typed;
  const heat = useMemo(() => isPicture && signedHeat(read as number[][]).heat, [isPicture, read]);
  return (
    <Field {...described}>
      {(wiring) =>
        heat ? (
          <div class="thumbnail">
            <HeatCanvas heat={heat} />
            <span>
              {heat.length} × {heat.length} matrix
            </span>
            <Button
              small
              label={`Edit ${described.label.toLowerCase()} as text`}
              onClick={() => {
                setTyped(text);
                setTimeout(() => document.getElementById(wiring.id)?.focus());
              }}
            >
              Edit
            </Button>
          </div>
        ) : (
          <textarea
            {...wiring}
            rows={Math.min(text.split("\n", 6).length, 6)}
            wrap="off"
            spellcheck={false}
            value={text}
            placeholder={PLACEHOLDERS[term.shape as "matrix" | "pairwise"]}
            onInput={({ currentTarget: { value } }) => {
              setTyped(value);
              onInput(value);
            }}
          />
        )
      }
    </Field>
  );
}

function placeholderOf(term: Term, usual: string | undefined, draft: TradeDraft): string {
  if (term.name === "weights") return /best|worst/.test(payoffOf(draft)) ? "1 each" : "equal, adding up to 1";
  if (term.name === "initialSpots" && !usual) return "none";
  if (term.unit === "years" && !(term.name in OWN_PLACEHOLDERS)) {
    return term.shape === "list" ? "monthly, or dates, tenors or years" : "0.5, 6M or a date";
  }
  const byShape = isPair(term) ? "domestic, foreign" : PLACEHOLDERS[term.shape as keyof typeof PLACEHOLDERS];
  return OWN_PLACEHOLDERS[term.name] ?? usual ?? byShape;
}

function TermField({
  term,
  draft,
  values,
  problems,
  onChange,
  onLink,
  onFocus,
  showsHelp,
  notes,
}: FormProps & { term: Term }) {
  const { name, shape } = term;
  const [text, read, usual] = [draft.texts[name] ?? "", values[name], defaultOf(term, draft.texts.type)];
  const count = name === "spots" && typeof read === "object" ? ` (${plural(read.length, "asset")})` : "";
  const isNeeded = term.required ?? (term.requiredUnder && term.requiredUnder === values.model);
  const [help, replaced] = [inWords(term.help), draft.replaced?.[name]];
  const props = {
    label: (OWN_LABELS[name] ?? term.label) + count,
    required: name === "barrierTimes" ? values.type === "note" : isNeeded && usual === undefined,
    help,
    hint: replaced ? `Reset from ${replaced}, as the underlying has changed.` : showsHelp ? help : undefined,
    problem: problems.find((problem) => problem.term === name)?.message,
    onInput: (text: string) => onChange(withTyped(draft, name, text)),
  };
  const isShort = MOSTLY_SHORT.includes(name) && text.length <= MOST_IN_HALF_A_ROW;
  return (
    <div class={`term ${isShort ? "number" : shape}`} onFocusIn={() => onFocus(term)}>
      {term.shape === "choice" ? (
        <ChoiceField {...props} {...{ term, text, read, usual }} />
      ) : term.shape === "table" ? (
        <TableField
          {...props}
          {...{ term, text }}
          kept={draft.kept?.[name]}
          source={draft.sources?.[name]}
          onLink={() => onLink(name)}
        />
      ) : term.shape === "matrix" || term.shape === "pairwise" ? (
        <MatrixField {...props} {...{ term, text, read, usual }} />
      ) : (
        <TextField {...props} value={text} placeholder={placeholderOf(term, usual, draft)} />
      )}
      {notes?.[name]}
    </div>
  );
}

/** The choice between a term and those that may replace it, which come after it. */
function Rivals({ terms, draft, onChange }: { terms: readonly Term[] } & Pick<FormProps, "draft" | "onChange">) {
  const [first, ...rivals] = terms;
  const others = draft.chosen.filter(
    (name) => !TERMS.some((one) => one.name === name && one.replaces?.[0] === first.name),
  );
  return (
    <Segments
      label={`${first.label} as`}
      value={rivals.find(({ name }) => draft.chosen.includes(name)) ?? first}
      options={terms.map((term) => [term, RIVAL_LABELS[term.name] ?? term.label])}
      onChange={(term) => onChange({ ...draft, chosen: term === first ? others : [...others, term.name] })}
    />
  );
}

export function TermFields(props: FormProps) {
  const { group, draft, onChange } = props;
  const shown = shownTerms(draft);
  const terms = TERMS.filter((term) => term.group === group && applies(term, draft) && !isImplied(term, draft));
  const rivals = terms.flatMap((term) => rivalsOf(term, draft));
  const usual = terms.filter((term) => !rivals.includes(term) && !extraOf(term, draft));
  const leading = LEADING.flatMap((name) => usual.filter((term) => term.name === name));
  const extras = extrasIn(group, draft);
  const fields = (some: readonly Term[]) =>
    some.filter((term) => shown.includes(term)).map((term) => <TermField key={term.name} term={term} {...props} />);
  // The fields of extras come under their buttons, so that no button moves as it is pressed.
  const added = [...new Set([...extras.flatMap((extra) => extra.terms), ...terms])].filter((term) =>
    extraOf(term, draft),
  );
  return (
    <div class="form">
      {[...new Set([...leading, ...usual])].map((term) => {
        const family = [term, ...rivalsOf(term, draft)];
        return (
          <Fragment key={term.name}>
            {family.length > 1 && <Rivals terms={family} draft={draft} onChange={onChange} />}
            {fields(family)}
          </Fragment>
        );
      })}
      <div class="extras" role="group" aria-label="More terms">
        {extras.map((extra) => (
          <button
            key={extra.label}
            type="button"
            title={inWords(extra.terms[0].help)}
            aria-pressed={isOpen(extra, draft)}
            onClick={() => onChange(withExtra(draft, extra.label, !isOpen(extra, draft)))}
          >
            {extra.label}
          </button>
        ))}
      </div>
      {fields(added)}
    </div>
  );
}
