// Labels that are unique in their file. Each function has a prefix that no other label starts with, so its labels are
// the same whether or not the other functions have been written.

/** The name, in the characters that every assembler takes. */
function plainName(name: string): string {
  return name.replaceAll("'", "_p").replace(/[^\w.]/g, "_");
}

/** By name. A prefix is the name itself, unless that could be mistaken for the start of another's label. */
export function prefixesOf(names: readonly string[], reserved: string): Map<string, string> {
  const given = new Set([reserved]);
  const beginnings = new Set<string>();
  const beginningsOf = (prefix: string): string[] =>
    [...prefix.matchAll(/\./g)].map(({ index }) => prefix.slice(0, index));
  const isTaken = (prefix: string): boolean =>
    given.has(prefix) || beginnings.has(prefix) || beginningsOf(prefix).some((start) => given.has(start));
  return new Map(
    names.map((name) => {
      let prefix = plainName(name);
      for (let k = 2; isTaken(prefix); k++) prefix = `${plainName(name).replaceAll(".", "_")}_${k}`;
      given.add(prefix);
      for (const start of beginningsOf(prefix)) beginnings.add(start);
      return [name, prefix];
    }),
  );
}

export class UniqueNames {
  private readonly own = new Set<string>();

  constructor(private readonly outer?: UniqueNames) {}

  add(name: string): void {
    this.own.add(name);
  }

  /** A name that reads like `hint`. */
  fresh(hint: string): string {
    const stem = plainName(hint);
    let name = stem;
    for (let k = 2; this.has(name); k++) name = `${stem}.${k}`;
    this.add(name);
    return name;
  }

  private has(name: string): boolean {
    return this.own.has(name) || (this.outer?.has(name) ?? false);
  }
}
