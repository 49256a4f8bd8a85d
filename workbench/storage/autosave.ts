// Keeps one open workbook on the shelf as it changes.
import type { Snapshot } from "../snapshot.js";
import { encode } from "./format.js";
import { type Draft, type Header, park, type Shelf, unpark } from "./shelf.js";

/** A write waits this long for more changes, or ten times what the last one took. */
const DELAY_MS = 300;

export type Keeping = "untouched" | "pending" | "kept" | "full" | "unavailable";

export interface AutosaveOptions {
  /** Undefined if the browser gives the page no storage. */
  readonly shelf: Shelf | undefined;
  readonly name: string;
  /** Undefined for a workbook that is not on the shelf yet. */
  readonly from?: Header;
  snapshot(): Snapshot;
  /** @param isCopy whether the workbook has just become a copy, since another tab had changed it */
  onChange(isCopy: boolean): void;
}

/** `randomUUID` is missing from pages served over plain http. */
const randomId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

export class Autosave {
  id: string;
  name: string;
  private readonly writer = randomId();
  private revision = 0;
  private keptRevision = 0;
  private failure?: "full" | "unavailable";
  private delayMs = DELAY_MS;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly options: AutosaveOptions) {
    this.id = options.from?.id ?? randomId();
    this.name = options.name;
  }

  get state(): Keeping {
    if (!this.options.shelf) return "unavailable";
    if (this.hasChanges) return this.failure ?? "pending";
    return this.revision > 0 || this.options.from ? "kept" : "untouched";
  }

  /** Whether there are changes that are not on the shelf. */
  get hasChanges(): boolean {
    return this.revision > this.keptRevision;
  }

  /** Whether this header, from the shelf, is of someone else's later change. */
  isBehind({ writer, revision }: Header): boolean {
    const { from } = this.options;
    return writer !== this.writer && (writer !== from?.writer || revision !== from.revision);
  }

  changed(): void {
    this.revision++;
    this.timer ??= setTimeout(() => void this.flush(), this.delayMs);
    this.options.onChange(false);
  }

  /** Writes now. It never rejects: `state` tells of a failure. */
  async flush(): Promise<void> {
    this.stop();
    const { shelf, onChange } = this.options;
    if (!shelf || !this.hasChanges) return;
    const id = this.id;
    try {
      const start = performance.now();
      const draft = this.draft();
      this.delayMs = Math.max(DELAY_MS, 10 * (performance.now() - start));
      const header = await shelf.write(draft);
      if (header.id !== id) [this.id, this.name] = [header.id, header.name];
      this.keptRevision = Math.max(this.keptRevision, header.revision);
      this.failure = undefined;
      unpark(header);
    } catch (failure) {
      this.failure = (failure as Error | null)?.name === "QuotaExceededError" ? "full" : "unavailable";
    }
    onChange(this.id !== id);
  }

  /** For a page that is closing, and cannot wait. False if changes would be lost. */
  keepAtOnce(): boolean {
    if (!this.hasChanges) return true;
    const isParked = Boolean(this.options.shelf) && park(this.draft());
    void this.flush();
    return isParked;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private draft(): Draft {
    const { id, name, writer, revision } = this;
    const text = encode({ ...this.options.snapshot(), name });
    return { header: { id, name, writer, revision, time: Date.now() }, text, base: this.options.from };
  }
}
