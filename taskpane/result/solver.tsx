// A price that the user asks for in the pane, with its progress and a way to cancel it.
import { useEffect, useRef, useState } from "preact/hooks";
import type { PriceResult } from "../../src/pricing/result.js";
import type { Trade } from "../../src/terms/trade.js";
import { messageOf } from "../../src/workers/errors.js";
import type { Progress } from "../../src/workers/pool.js";
import { formatError, formatPrice } from "../format.js";
import { pool } from "../pool.js";
import { Notice, ProgressBar } from "../ui/controls.js";

export interface Priced {
  readonly trade: Trade;
  readonly result: PriceResult;
}

interface State {
  /** The last that finished. It stands while another runs, and if that one fails or is cancelled. */
  readonly done?: Priced;
  /** Present while one runs. */
  readonly progress?: Progress;
  readonly problem?: string;
  readonly wasCancelled?: boolean;
}

export interface Solver extends State {
  start(trade: Trade): void;
  cancel(): void;
}

export function useSolver(): Solver {
  const [state, setState] = useState<State>({});
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const set = (next: State) => setState(({ done }) => ({ done, ...next }));
  return {
    ...state,
    start(trade) {
      running.current?.abort();
      const { signal } = (running.current = new AbortController());
      set({ progress: { steps: [], jobsDone: 0, jobsTotal: 0 } });
      pool.price(trade, { signal, onProgress: (progress) => set({ progress }) }).then(
        (result) => set({ done: { trade, result } }),
        (failure) => signal.aborted || set({ problem: messageOf(failure) }),
      );
    },
    cancel() {
      running.current?.abort();
      set({ wasCancelled: true });
    },
  };
}

export function SolverStatus({ solver: { progress, problem, wasCancelled } }: { solver: Solver }) {
  if (problem) return <Notice tone="bad">{problem}</Notice>;
  if (!progress)
    return wasCancelled ? (
      <p class="quiet" role="status">
        Cancelled.
      </p>
    ) : null;
  const { steps, jobsDone, jobsTotal } = progress;
  const last = steps.at(-1);
  return (
    <div class="stack tight">
      <ProgressBar label="This level" share={jobsTotal ? jobsDone / jobsTotal : 0} />
      <p class="hint">
        Solving level {steps.length + 1}
        {last && `. So far ${formatPrice(last.price, last.error)} ± ${formatError(last.error)}`}
      </p>
    </div>
  );
}
