// Asking the pool from a component. Work that is no longer wanted is cancelled.
import { useEffect, useMemo, useState } from "preact/hooks";
import { messageOf } from "../../src/workers/errors.js";

export interface Answer<Value> {
  readonly value?: Value;
  readonly failure?: Error;
  /** While this is set, the value or failure is the last question's. */
  readonly isPending: boolean;
}

/** Asks again whenever one of the inputs changes. */
export function useAnswer<Value>(
  ask: (signal: AbortSignal) => Promise<Value> | undefined,
  inputs: readonly unknown[],
): Answer<Value> {
  const question = useMemo(() => ({}), inputs);
  const [answer, setAnswer] = useState<{ question?: object; value?: Value; failure?: Error }>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    (async () => ask(signal))().then(
      (value) => signal.aborted || setAnswer({ question, value }),
      (failure) =>
        signal.aborted ||
        setAnswer({ question, failure: failure instanceof Error ? failure : new Error(messageOf(failure)) }),
    );
    return () => controller.abort();
  }, [question]);
  return { value: answer.value, failure: answer.failure, isPending: answer.question !== question };
}
