// Keeps the tables of one batch of results under Excel's limit of 5 MB.
//
// Microsoft's runtime sends all the results that are ready in one request. If Excel refuses that as too large, a
// result of over 2 MB is never sent apart, and its cell stays busy. The runtime tells nobody when a batch leaves, but it
// first looks inside a table when it puts it into a request. So a table counts as gone once its first row is read.

/** The rest of the 5 MB is left for single numbers and errors. A larger table goes alone. */
const BATCH_BYTES = 4e6;
/** The runtime holds a result back for at most 15 s. Any other host may never read a table. */
const LONGEST_HOLD_MS = 16_000;

interface Parcel {
  readonly table: unknown[][];
  readonly bytes: number;
  readonly release: () => void;
}

const waiting = new Set<Parcel>();
/** The sizes of the tables that the runtime has, and has not sent. */
let unsent = { bytes: 0 };
let timer: ReturnType<typeof setTimeout> | undefined;

function onFirstRead(table: unknown[][], listener: () => void): void {
  const [row] = table;
  Object.defineProperty(table, 0, {
    get() {
      Object.defineProperty(table, 0, { value: row, writable: true });
      listener();
      return row;
    },
  });
}

function release(parcel: Parcel): void {
  const batch = unsent;
  batch.bytes += parcel.bytes;
  onFirstRead(parcel.table, () => {
    batch.bytes -= parcel.bytes;
    if (batch.bytes === 0) queueMicrotask(releaseWaiting);
  });
  waiting.delete(parcel);
  parcel.release();
}

function fits({ bytes }: Parcel): boolean {
  return unsent.bytes === 0 || unsent.bytes + bytes <= BATCH_BYTES;
}

function giveUpOnUnsent(): void {
  unsent = { bytes: 0 };
  releaseWaiting();
}

function releaseWaiting(): void {
  for (const parcel of waiting) if (fits(parcel)) release(parcel);
  clearTimeout(timer);
  timer = waiting.size > 0 ? setTimeout(giveUpOnUnsent, LONGEST_HOLD_MS) : undefined;
}

/** Resolves when the table may go to the runtime, and rejects if the call is cancelled first. */
export function roomFor(table: unknown[][], bytes: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const parcel = { table, bytes, release: resolve };
    if (fits(parcel)) return release(parcel);
    waiting.add(parcel);
    timer ??= setTimeout(giveUpOnUnsent, LONGEST_HOLD_MS);
    signal.addEventListener("abort", () => waiting.delete(parcel) && reject(signal.reason));
  });
}
