/** Keeps results in document order while some of them wait for text that comes later. */
export class OrderedQueue {
  private tasks: { readonly run: () => void; readonly due: number }[] = [];
  private dues: WeakMap<object, number> | undefined;
  private next = 0;
  private position = 0;

  /** Runs the task once those before it have run and `lookAhead` more characters have come, or the document ends. */
  add(run: () => void, lookAhead = 0): void {
    if (lookAhead === 0 && this.next === this.tasks.length) run();
    else this.tasks.push({ run, due: this.position + lookAhead });
  }

  /** What is left of the lookAhead with something that many tasks wait for, counted from the first of them. */
  lookAheadFor(awaited: object, lookAhead: number): number {
    const due = (this.dues ??= new WeakMap()).get(awaited) ?? this.position + lookAhead;
    this.dues.set(awaited, due);
    return Math.max(0, due - this.position);
  }

  advance(length: number): void {
    this.position += length;
    this.release(this.position);
  }

  flush(): void {
    this.release(Infinity);
  }

  private release(position: number): void {
    while (this.next < this.tasks.length && this.tasks[this.next]!.due <= position) this.tasks[this.next++]!.run();
    if (this.next * 2 < this.tasks.length || this.next === 0) return;
    this.tasks = this.tasks.slice(this.next);
    this.next = 0;
  }
}
