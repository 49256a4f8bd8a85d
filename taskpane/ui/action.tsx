// Something that the user sets off, which may have to ask them a question, and may fail. Office disables `confirm`.
import type { ComponentChildren } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../src/workers/errors.js";
import type { Confirm } from "../sheet/place.js";
import { Button, Notice } from "./controls.js";

interface Question {
  readonly text: string;
  readonly verb: string;
  answer(agrees: boolean): void;
}

class Declined extends Error {}

function Dialog({ question: { text, verb, answer } }: { question: Question }) {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    // The safe answer gets the focus.
    box.current?.querySelector<HTMLElement>(".button:last-child")?.focus();
    box.current?.scrollIntoView({ block: "nearest" });
    return () => opener?.focus();
  }, []);
  return (
    <div
      ref={box}
      class="notice warning"
      role="alertdialog"
      aria-labelledby={id}
      onKeyDown={({ key }) => key === "Escape" && answer(false)}
    >
      <p id={id}>{text}</p>
      <div class="buttons">
        <Button primary onClick={() => answer(true)}>
          {verb}
        </Button>
        <Button onClick={() => answer(false)}>Cancel</Button>
      </div>
    </div>
  );
}

function Report({ tone, text }: { tone: "good" | "bad"; text: string }) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void box.current?.scrollIntoView({ block: "nearest" }), [text]);
  return (
    <div ref={box} class="report">
      <Notice tone={tone}>{text}</Notice>
    </div>
  );
}

export interface Action {
  /** Text that the work resolves to is shown as its success. */
  run(work: (confirm: Confirm) => Promise<string | void>): void;
  readonly isBusy: boolean;
  /** The question, the success or the failure, to be put near the button. */
  readonly feedback: ComponentChildren;
}

/** @param subject what the action works on. Its report is dropped when this changes, since it no longer holds. */
export function useAction(subject?: unknown): Action {
  const [isBusy, setBusy] = useState(false);
  const [feedback, setFeedback] = useState<ComponentChildren>();
  useEffect(() => void (isBusy || setFeedback(undefined)), [subject]);
  const confirm: Confirm = (text, verb) =>
    new Promise((resolve, reject) => {
      function answer(agrees: boolean) {
        setFeedback(undefined);
        if (agrees) resolve();
        else reject(new Declined());
      }
      setFeedback(<Dialog key={text} question={{ text, verb, answer }} />);
    });
  return {
    isBusy,
    feedback,
    run(work) {
      setBusy(true);
      setFeedback(undefined);
      void work(confirm)
        .then(
          (text) => setFeedback(text ? <Report tone="good" text={text} /> : undefined),
          (failure) => failure instanceof Declined || setFeedback(<Report tone="bad" text={messageOf(failure)} />),
        )
        .finally(() => setBusy(false));
    },
  };
}
