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
    const [opener, element] = [document.activeElement as HTMLElement | null, box.current!];
    // The safe answer gets the focus.
    element.querySelector<HTMLElement>(".button:last-child")?.focus();
    element.scrollIntoView({ block: "nearest" });
    // A question that lapses because the user is typing elsewhere must leave the focus there.
    return () => void (element.contains(document.activeElement) && opener?.focus());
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

/** @param subject what the action works on. When this changes, its report and its open question no longer hold, and go. */
export function useAction(subject?: unknown): Action {
  const [isBusy, setBusy] = useState(false);
  const [feedback, setFeedback] = useState<ComponentChildren>();
  const asking = useRef<Question>(undefined);
  useEffect(() => {
    asking.current?.answer(false);
    if (!isBusy) setFeedback(undefined);
  }, [subject]);
  const confirm: Confirm = (text, verb) =>
    new Promise((resolve, reject) => {
      function answer(agrees: boolean) {
        asking.current = undefined;
        setFeedback(undefined);
        if (agrees) resolve();
        else reject(new Declined());
      }
      asking.current = { text, verb, answer };
      setFeedback(<Dialog key={text} question={asking.current} />);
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
