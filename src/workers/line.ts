interface Place<T> {
  readonly item: T;
  before?: Place<T>;
  after?: Place<T>;
}

/** A queue that can be joined and read at both ends, and left from anywhere, in constant time. */
export class Line<T> {
  private readonly places = new Map<T, Place<T>>();
  private head?: Place<T>;
  private tail?: Place<T>;

  get size(): number {
    return this.places.size;
  }

  get first(): T | undefined {
    return this.head?.item;
  }

  get last(): T | undefined {
    return this.tail?.item;
  }

  add(item: T, end: "first" | "last"): void {
    this.delete(item);
    const place: Place<T> = { item, before: undefined, after: undefined };
    this.places.set(item, place);
    const [before, after] = end === "first" ? [undefined, this.head] : [this.tail, undefined];
    this.join(before, place);
    this.join(place, after);
  }

  delete(item: T): void {
    const place = this.places.get(item);
    if (!place) return;
    this.places.delete(item);
    this.join(place.before, place.after);
  }

  private join(before: Place<T> | undefined, after: Place<T> | undefined): void {
    if (before) before.after = after;
    else this.head = after;
    if (after) after.before = before;
    else this.tail = before;
  }
}
