/** Turns our names into those of another language: each legal there, unlike all others, and as like ours as can be. */
export class Namer {
  private readonly taken: Set<string>;

  constructor(
    private readonly legalize: (name: string) => string,
    reserved: Iterable<string> = [],
    private readonly outer: Namer | null = null,
  ) {
    this.taken = new Set(reserved);
  }

  fresh(hint: string): string {
    const stem = this.legalize(hint);
    let name = stem;
    for (let number = this.taken.size; this.has(name); number++) name = `${stem}_${number}`;
    this.taken.add(name);
    return name;
  }

  /** For names that must not hide any of these. */
  inner(): Namer {
    return new Namer(this.legalize, [], this);
  }

  private has(name: string): boolean {
    return this.taken.has(name) || (this.outer?.has(name) ?? false);
  }
}
