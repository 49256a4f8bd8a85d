// What a command prints: results on standard output, and messages and progress on standard error.
import { once } from "node:events";
import { clearLine, cursorTo } from "node:readline";
import { counted } from "../errors.js";

const { stdout, stderr } = process;
const REDRAW_MS = 100;
const BAR_WIDTH = 30;

/** A message may quote a file, which must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

export function progressLine(done: number, total: number, seconds: number, columns: number): string {
  const counts = [done, total].map(counted);
  const share = total === 0 ? 1 : done / total;
  const text = `${String(Math.floor(100 * share)).padStart(3)}%  ${counts.join(" of ")}  ${seconds.toFixed(0)} s`;
  // A line that wraps cannot be drawn over. The room is that of the widest text, so that the bar keeps its width.
  const width = Math.min(BAR_WIDTH, columns - 2 * counts[1].length - 22);
  const full = Math.floor(share * width);
  return (width > 0 ? `${"█".repeat(full)}${"░".repeat(width - full)} ${text}` : text).slice(0, columns - 1);
}

/** Prints a book's results as they come. On a terminal, a bar stays below them until `close`. */
export class Printer {
  done = 0;
  private pending = "";
  private hasBar = false;
  private readonly start = performance.now();
  private readonly timer = setInterval(() => this.refresh(), REDRAW_MS);

  constructor(private readonly total: number) {
    this.refresh();
  }

  /** Resolves when there is room for more, so that a slow reader does not fill the memory. */
  async print(text: string, signal: AbortSignal): Promise<void> {
    this.pending += text;
    if (this.pending.length >= stdout.writableHighWaterMark) this.flush();
    if (stdout.writableNeedDrain) await once(stdout, "drain", { signal });
  }

  complain(message: string): void {
    this.flush();
    this.eraseBar();
    stderr.write(`${printable(message)}\n`);
  }

  close(): void {
    clearInterval(this.timer);
    this.flush();
    this.eraseBar();
  }

  private flush(): void {
    if (this.pending === "" || stdout.destroyed) return;
    if (stdout.isTTY) this.eraseBar();
    // Line ends stay; an id's other control characters would steer a terminal.
    stdout.write(stdout.isTTY ? this.pending.split("\n").map(printable).join("\n") : this.pending);
    this.pending = "";
  }

  private refresh(): void {
    this.flush();
    if (!stderr.isTTY || process.env.TERM === "dumb") return;
    const seconds = (performance.now() - this.start) / 1000;
    stderr.write(`\r${progressLine(this.done, this.total, seconds, stderr.columns || 80)}`);
    clearLine(stderr, 1);
    this.hasBar = true;
  }

  private eraseBar(): void {
    if (!this.hasBar) return;
    cursorTo(stderr, 0);
    clearLine(stderr, 0);
    this.hasBar = false;
  }
}
