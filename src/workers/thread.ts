// One worker as the main thread sees it. Comlink never settles a call to a dead worker, so this does.
import { type Endpoint, type Remote, wrap } from "comlink";
import { messageOf } from "./errors.js";
import type { Service } from "./protocol.js";

/** What a host provides for a worker. */
export interface Link {
  readonly endpoint: Endpoint;
  /** Whether the worker should keep the process from ending. */
  keepAlive?(busy: boolean): void;
  /** Reports the worker's death when this lock of its is released. */
  watch?(lock: string): void;
  terminate(): unknown;
}

export type Spawn = (onDeath: (why: string) => void) => Link;

// Timers only ever end a worker. Work is scheduled by messages, as a hidden page's timers are throttled.
export const LOAD_LIMIT_MS = 30_000;
/** Far beyond any one message's work. It catches the deaths that a host does not report. */
export const SILENCE_LIMIT_MS = 300_000;
/** How long work for nobody may run on. Most ends sooner, which is cheaper than a new worker with cold code. */
export const GRACE_MS = 200;

export interface Assignment<Reply> {
  send(service: Remote<Service>): Promise<Reply>;
  onReply(reply: Reply): void;
  /** The worker ended first. */
  onLost(why: string): void;
}

export class Thread {
  state: "loading" | "idle" | "busy" | "ended" = "loading";
  hasLoaded = false;
  private link?: Link;
  private service?: Remote<Service>;
  private onLost?: (why: string) => void;
  private timer?: ReturnType<typeof setTimeout>;
  private isCancelled = false;

  /** @param onChange called when the thread has become idle or has ended, with the reason if it has ended */
  constructor(private readonly onChange: (why?: string) => void) {}

  start(spawn: Spawn): void {
    try {
      const link = (this.link = spawn((why) => void this.end(why)));
      this.service = wrap<Service>(link.endpoint);
      this.expect(this.service.ready(), LOAD_LIMIT_MS, (lock) => {
        this.hasLoaded = true;
        if (lock) link.watch?.(lock);
      });
    } catch (error) {
      void this.end(messageOf(error));
    }
  }

  /** Exactly one of the assignment's callbacks follows. The thread must be idle. */
  assign<Reply>({ send, onReply, onLost }: Assignment<Reply>): void {
    if (this.state !== "idle" || !this.service) throw new Error(`A thread that is ${this.state} was given work.`);
    this.state = "busy";
    this.onLost = onLost;
    this.expect(send(this.service), SILENCE_LIMIT_MS, onReply);
  }

  /** Nobody wants the work under way: ends the worker unless it finishes soon. */
  cancel(): void {
    if (this.state !== "busy" || this.isCancelled) return;
    this.isCancelled = true;
    this.endAfter(GRACE_MS, "its work was cancelled");
  }

  async end(why: string): Promise<void> {
    if (this.state === "ended") return;
    this.state = "ended";
    clearTimeout(this.timer);
    const stopped = this.link?.terminate();
    this.onLost?.(why);
    this.onChange(why);
    await stopped;
  }

  private expect<Reply>(pending: Promise<Reply>, limitMs: number, onReply: (reply: Reply) => void): void {
    this.link?.keepAlive?.(true);
    this.endAfter(limitMs, `it did not answer in ${limitMs / 1000} seconds`);
    const arrived = (reply: Reply) => {
      if (this.state === "ended") return;
      clearTimeout(this.timer);
      this.link?.keepAlive?.(false);
      this.state = "idle";
      this.isCancelled = false;
      this.onLost = undefined;
      onReply(reply);
      this.onChange();
    };
    pending.then(arrived, (error: unknown) => this.end(messageOf(error)));
  }

  private endAfter(ms: number, why: string): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.end(why), ms);
  }
}
