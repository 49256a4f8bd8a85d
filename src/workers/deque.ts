interface ListNode<T> {
  readonly item: T;
  before?: ListNode<T>;
  after?: ListNode<T>;
}

/** A double-ended queue from which any item can also be deleted, all in constant time. */
export class Deque<T> {
  private readonly nodes = new Map<T, ListNode<T>>();
  private head?: ListNode<T>;
  private tail?: ListNode<T>;

  get size(): number {
    return this.nodes.size;
  }

  get first(): T | undefined {
    return this.head?.item;
  }

  get last(): T | undefined {
    return this.tail?.item;
  }

  add(item: T, end: "first" | "last"): void {
    this.delete(item);
    const node: ListNode<T> = { item, before: undefined, after: undefined };
    this.nodes.set(item, node);
    const [before, after] = end === "first" ? [undefined, this.head] : [this.tail, undefined];
    this.join(before, node);
    this.join(node, after);
  }

  delete(item: T): void {
    const node = this.nodes.get(item);
    if (!node) return;
    this.nodes.delete(item);
    this.join(node.before, node.after);
  }

  private join(before: ListNode<T> | undefined, after: ListNode<T> | undefined): void {
    if (before) before.after = after;
    else this.head = after;
    if (after) after.before = before;
    else this.tail = before;
  }
}
