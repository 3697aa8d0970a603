// Runs of blocks in which each falls through to the next. Every block starts as a chain of its own.

export class Chains<B> {
  private readonly next = new Map<B, B>();
  private readonly previous = new Map<B, B>();
  /** From a chain's head to its tail, and back. */
  private readonly ends = new Map<B, B>();

  isHead(block: B): boolean {
    return !this.previous.has(block);
  }

  isTail(block: B): boolean {
    return !this.next.has(block);
  }

  after(block: B): B | undefined {
    return this.next.get(block);
  }

  before(block: B): B | undefined {
    return this.previous.get(block);
  }

  canJoin(from: B, to: B): boolean {
    return this.isTail(from) && this.isHead(to) && this.otherEnd(from) !== to;
  }

  join(tail: B, head: B): void {
    const [first, last] = [this.otherEnd(tail), this.otherEnd(head)];
    this.next.set(tail, head);
    this.previous.set(head, tail);
    this.ends.set(first, last).set(last, first);
  }

  /** Makes one chain, in this order, of all the blocks of some chains. */
  rebuild(blocks: readonly B[]): void {
    for (const block of blocks) for (const links of [this.next, this.previous, this.ends]) links.delete(block);
    for (let at = 1; at < blocks.length; at++) this.join(blocks[at - 1], blocks[at]);
  }

  /** The chains that start at any of these blocks. */
  startingIn(blocks: Iterable<B>): B[][] {
    return [...blocks]
      .filter((block) => this.isHead(block))
      .map((head) => {
        const chain = [head];
        for (let block = this.next.get(head); block; block = this.next.get(block)) chain.push(block);
        return chain;
      });
  }

  private otherEnd(end: B): B {
    return this.ends.get(end) ?? end;
  }
}
