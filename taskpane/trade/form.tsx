// The fields of the trade form, one for each term of the table that applies.
import { type ComponentChildren, Fragment } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Value } from "../../src/cells/value.js";
import type { PricingError } from "../../src/trade/errors.js";
import { type ChoiceTerm, type NumericTerm, type Term, TERMS } from "../../src/trade/terms.js";
import { isPair } from "../../src/trade/values.js";
import { plural } from "../format.js";
import { Button, type Described, Field, Segments, SelectField, TextField } from "../ui/controls.js";
import { HeatCanvas, signedHeat } from "../ui/heat-map.js";
import { applies, shownTerms, type TradeDraft, type Values } from "./draft.js";

interface FormProps {
  readonly group: Term["group"];
  readonly draft: TradeDraft;
  readonly values: Values;
  readonly problems: readonly PricingError[];
  readonly onChange: (draft: TradeDraft) => void;
  readonly showsHelp: boolean;
  /** Shown under a term's field. */
  readonly notes?: Partial<Record<Term["name"], ComponentChildren>>;
}

interface FieldProps<Kind extends Term> extends Described {
  readonly term: Kind;
  readonly text: string;
  readonly read: Value | undefined;
  readonly onInput: (text: string) => void;
}

const PLACEHOLDERS: Readonly<Record<Exclude<Term["shape"], "choice">, string>> = {
  number: "",
  names: "a list, as AAPL, MSFT",
  list: "a list, as 1, 2, 3",
  perAsset: "one each, or one for all",
  matrix: "a row to a line",
  table: "a row to a line, as 6M | 3%",
  pairwise: "one number, or a row to a line",
};
/** A larger matrix is shown as a picture until its text is asked for. */
const MOST_TEXT_SHOWN = 120;

function ChoiceField({ term, text, onInput, ...described }: FieldProps<ChoiceTerm>) {
  const values = term.choices.map(({ value }) => value);
  const hasDefault = values.includes(term.default ?? "");
  const none = hasDefault ? [] : [["", term.required ? "Choose…" : (term.default ?? "not set")] as const];
  return (
    <SelectField
      {...described}
      value={text || (hasDefault ? (term.default ?? "") : "")}
      options={[...none, ...values.map((value) => [value, value] as const)]}
      onChange={onInput}
    />
  );
}

function MatrixField({ term, text, read, onInput, ...described }: FieldProps<NumericTerm>) {
  const [typed, setTyped] = useState<string>();
  const isPicture =
    term.shape !== "table" && typeof read === "object" && text.length > MOST_TEXT_SHOWN && text !== typed;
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
            placeholder={PLACEHOLDERS[term.shape]}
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

function TermField({ term, ...props }: FieldProps<Term>) {
  if (term.shape === "choice") return <ChoiceField term={term} {...props} />;
  if (term.shape === "matrix" || term.shape === "pairwise" || term.shape === "table")
    return <MatrixField term={term} {...props} />;
  const placeholder = term.default ?? (isPair(term) ? "domestic, foreign" : PLACEHOLDERS[term.shape]);
  return <TextField {...props} value={props.text} placeholder={placeholder} />;
}

function labelOf(term: Term, read: Value | undefined): string {
  if (term.name === "spots" && typeof read === "object") return `${term.label} (${plural(read.length, "asset")})`;
  return term.shape !== "choice" && term.unit === "years" ? `${term.label} (years)` : term.label;
}

/** The choice between a term and those that it replaces. */
function Rivals({ term, draft, onChange }: { term: Term } & Pick<FormProps, "draft" | "onChange">) {
  const [first] = TERMS.filter(({ name }) => term.replaces?.includes(name));
  const others = draft.chosen.filter((name) => name !== term.name);
  return (
    <Segments
      label={`${first.label} or ${term.label.toLowerCase()}`}
      value={draft.chosen.includes(term.name)}
      options={[
        [false, first.label],
        [true, term.label],
      ]}
      onChange={(isChosen) => onChange({ ...draft, chosen: isChosen ? [...others, term.name] : others })}
    />
  );
}

export function TermFields({ group, draft, values, problems, onChange, showsHelp, notes }: FormProps) {
  const shown = shownTerms(draft);
  const terms = TERMS.filter((term) => term.group === group && applies(term, draft));
  const leaderOf = (term: Term) => terms.find((other) => other === term || term.replaces?.includes(other.name));
  // The model decides which other fields there are, so it goes before them.
  const leads = (term: Term) => Number(term.name === "model");
  return (
    <div class="form">
      {terms
        .sort((a, b) => leads(b) - leads(a))
        .map((term) => (
          <Fragment key={term.name}>
            {terms
              .filter((other) => other !== term && leaderOf(other) === term)
              .map((other) => (
                <Rivals key={other.name} term={other} draft={draft} onChange={onChange} />
              ))}
            {shown.includes(term) && (
              <div class={`term ${term.shape}`}>
                <TermField
                  term={term}
                  label={labelOf(term, values[term.name])}
                  required={term.required ?? (term.requiredUnder && term.requiredUnder === values.model)}
                  text={draft.texts[term.name] ?? ""}
                  read={values[term.name]}
                  help={term.help}
                  hint={showsHelp ? term.help : undefined}
                  problem={problems.find((problem) => problem.term === term.name)?.message}
                  onInput={(text) => onChange({ ...draft, texts: { ...draft.texts, [term.name]: text } })}
                />
                {notes?.[term.name]}
              </div>
            )}
          </Fragment>
        ))}
    </div>
  );
}
