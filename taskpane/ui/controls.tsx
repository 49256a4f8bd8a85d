// The pane's plain controls. Each has a label that a screen reader gives with it.
import type { ComponentChildren, Ref } from "preact";
import { useId, useState } from "preact/hooks";
import { messageOf } from "../../src/workers/errors.js";
import { inWords } from "../words.js";

interface ButtonProps {
  readonly children: ComponentChildren;
  readonly onClick: () => void;
  readonly primary?: boolean;
  readonly small?: boolean;
  /** It keeps the focus meanwhile. */
  readonly disabled?: boolean;
  /** Where the text alone does not say enough. */
  readonly label?: string;
  /** Of a button that shows and hides what lies under it. */
  readonly isOpen?: boolean;
}

export function Button({ children, onClick, primary, small, disabled = false, label, isOpen }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button${primary ? " primary" : ""}${small ? " small" : ""}`}
      aria-disabled={disabled}
      aria-label={label}
      aria-expanded={isOpen}
      onClick={() => disabled || onClick()}
    >
      {children}
    </button>
  );
}

/** With no share done, it only shows that work goes on. With no label, it is hidden from screen readers. */
export function ProgressBar({ label, share }: { label?: string; share?: number }) {
  return (
    <div
      class="progress"
      role="progressbar"
      aria-label={label}
      aria-hidden={!label}
      aria-valuenow={share === undefined ? undefined : Math.round(100 * share)}
    >
      <div style={share === undefined ? undefined : { width: `${100 * share}%` }} />
    </div>
  );
}

export interface Described {
  readonly label: string;
  /** For a tooltip and a screen reader. */
  readonly help?: string;
  /** For all to see. */
  readonly hint?: string;
  readonly problem?: string;
  readonly required?: boolean;
}

interface Wiring {
  readonly id: string;
  readonly "aria-describedby": string;
  readonly "aria-invalid": boolean;
  readonly "aria-required": boolean | undefined;
}

/** A label, a control, and under it what is wrong or else a hint. */
export function Field(props: Described & { children: (wiring: Wiring) => ComponentChildren }) {
  const { label, help, hint, problem, required, children } = props;
  const id = useId();
  return (
    <div class="field" title={help}>
      <label for={id} class={required ? "required" : undefined}>
        {label}
      </label>
      {children({ id, "aria-describedby": `${id}-note`, "aria-invalid": Boolean(problem), "aria-required": required })}
      <p id={`${id}-note`} class={problem ? "hint wrong" : "hint"} hidden={!(problem ?? hint)}>
        {problem ? inWords(problem) : (hint ?? help)}
      </p>
    </div>
  );
}

interface TextProps extends Described {
  readonly value: string;
  readonly placeholder?: string;
  readonly onInput: (text: string) => void;
}

export function TextField({ value, placeholder, onInput, ...described }: TextProps) {
  return (
    <Field {...described}>
      {(wiring) => (
        <input
          {...wiring}
          type="text"
          autocomplete="off"
          spellcheck={false}
          value={value}
          placeholder={placeholder}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

interface CommitProps extends Described {
  readonly value: string;
  readonly placeholder?: string;
  readonly inputRef?: Ref<HTMLInputElement>;
  /** Throws to refuse the text, which then stays in the field with the reason. */
  readonly onCommit: (text: string) => void;
  /** After Enter has committed, or Escape has given up. */
  readonly onDone?: () => void;
}

/** A field whose text counts once Enter is pressed or it is left, since half a number is another number. */
export function CommitField({ value, placeholder, inputRef, onCommit, onDone, ...described }: CommitProps) {
  const [typed, setTyped] = useState<{ text: string; over: string; problem?: string }>();
  const pending = typed?.over === value ? typed : undefined;
  function commit(): boolean {
    try {
      if (pending) onCommit(pending.text.trim());
      setTyped(undefined);
      return true;
    } catch (failure) {
      setTyped(pending && { ...pending, problem: messageOf(failure) });
      return false;
    }
  }
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === "Escape") setTyped(undefined);
    // The field is left only once it has forgotten the text, or leaving would commit that.
    if (key === "Escape" || (key === "Enter" && commit())) setTimeout(() => onDone?.());
  }
  return (
    <Field {...described} problem={pending?.problem}>
      {(wiring) => (
        <input
          {...wiring}
          ref={inputRef}
          type="text"
          autocomplete="off"
          value={pending?.text ?? value}
          placeholder={placeholder}
          onInput={(event) => setTyped({ text: event.currentTarget.value, over: value })}
          onBlur={commit}
          onKeyDown={onKeyDown}
        />
      )}
    </Field>
  );
}

interface ChoiceProps<Value> extends Described {
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, text: string])[];
  readonly onChange: (value: Value) => void;
}

export function SelectField<Value>({ value, options, onChange, ...described }: ChoiceProps<Value>) {
  return (
    <Field {...described}>
      {(wiring) => (
        <select
          {...wiring}
          value={options.findIndex(([other]) => other === value)}
          onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
        >
          {options.map(([, text], i) => (
            <option key={i} value={i}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** Two or three choices side by side. */
export function Segments<Value>({ label, value, options, onChange }: ChoiceProps<Value>) {
  const name = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={text}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </div>
  );
}

interface NoticeProps {
  readonly tone: "good" | "bad" | "warning";
  readonly children: ComponentChildren;
}

export function Notice({ tone, children }: NoticeProps) {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {typeof children === "string" && tone === "bad" ? inWords(children) : children}
    </div>
  );
}

interface DisclosureProps {
  readonly summary: string;
  readonly children: ComponentChildren;
}

/** Those that were left open, by summary. They stay so as the selection moves from cell to cell. */
const disclosed = new Set<string>();

/** Its contents exist only while it is open, so those that cost work do none until then. */
export function Disclosure({ summary, children }: DisclosureProps) {
  const [isOpen, setOpen] = useState(disclosed.has(summary));
  function toggle(open: boolean): void {
    disclosed[open ? "add" : "delete"](summary);
    setOpen(open);
  }
  return (
    <details open={isOpen} onToggle={(event) => toggle(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && <div class="stack">{children}</div>}
    </details>
  );
}

export function Facts({ facts }: { facts: readonly (readonly [string, string])[] }) {
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface TableProps {
  readonly label: string;
  readonly head: readonly ComponentChildren[];
  /** The first cell of each names the row. */
  readonly rows: readonly (readonly ComponentChildren[])[];
  /** A short table that is read as a whole, and so never scrolls. */
  readonly isWhole?: boolean;
}

export function Table({ label, head, rows, isWhole }: TableProps) {
  return (
    <div
      class={isWhole ? "scroller whole" : "scroller"}
      role="region"
      aria-label={label}
      tabIndex={isWhole ? undefined : 0}
    >
      <table>
        <thead>
          <tr>
            {head.map((name, j) => (
              <th key={j} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells], i) => (
            <tr key={i}>
              <th scope="row">
                <div>{name}</div>
              </th>
              {cells.map((cell, j) => (
                <td key={j}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
