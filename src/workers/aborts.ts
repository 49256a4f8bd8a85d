/**
 * Watches signals with one listener each, however many calls share them: adding a listener takes time in proportion
 * to those already there, and Node warns past ten.
 */
export class Aborts<T> {
  private readonly watched = new Map<AbortSignal, { readonly items: Set<T>; readonly listener: () => void }>();

  constructor(private readonly onAbort: (item: T, reason: unknown) => void) {}

  add(signal: AbortSignal, item: T): void {
    let entry = this.watched.get(signal);
    if (!entry) {
      const items = new Set<T>();
      const listener = () => items.forEach((each) => this.onAbort(each, signal.reason));
      signal.addEventListener("abort", listener);
      this.watched.set(signal, (entry = { items, listener }));
    }
    entry.items.add(item);
  }

  delete(signal: AbortSignal, item: T): void {
    const entry = this.watched.get(signal);
    if (!entry?.items.delete(item) || entry.items.size > 0) return;
    signal.removeEventListener("abort", entry.listener);
    this.watched.delete(signal);
  }
}
