import type { Value } from "./operand.ts";
import type { Type } from "./source-type.ts";

/** `sum` for `sum.2`, and `body` for `body.1`. */
export function withoutVersion(name: string): string {
  return name.replace(/\.\d+$/, "");
}

/** Hands out a function's names and ids. It travels with the function from form to form, so nothing is renumbered. */
export class Names {
  valueCount = 0;
  blockCount = 0;
  instrCount = 0;
  private valueNames = new NameSpace();
  private labels = new NameSpace();

  /** A value with exactly this name. */
  named(name: string, type: Type | null): Value {
    this.reserve(name);
    return { kind: "value", id: this.valueCount++, name, variable: withoutVersion(name), type };
  }

  /** Keeps temporaries from taking a name that the source uses. */
  reserve(name: string): void {
    this.valueNames.claim(name);
  }

  /** `t1`, `t2`, …; by convention guards have the prefix `g`. */
  temporary(prefix = "t"): Value {
    const name = this.valueNames.next(prefix);
    return { kind: "value", id: this.valueCount++, name, variable: name, type: null };
  }

  /** `sum.3` for `sum` or `sum.2`. */
  version({ variable, type }: Pick<Value, "variable" | "type">): Value {
    return { kind: "value", id: this.valueCount++, name: this.valueNames.next(`${variable}.`), variable, type };
  }

  /** A value to stand in for `model`: a new version of a source variable, or else a new temporary. */
  like(model: Value): Value {
    return model.type ? this.version(model) : this.temporary(/^g\d/.test(model.name) ? "g" : "t");
  }

  /** `body.4` for `body` or `body.1`. */
  label(model: string): string {
    return this.labels.next(`${withoutVersion(model)}.`);
  }

  /** The label `wanted` if it is free, else a fresh one like it. */
  claimLabel(wanted: string): string {
    return this.labels.claim(wanted) ? wanted : this.label(wanted);
  }

  clone(): Names {
    return Object.assign(new Names(), this, { valueNames: this.valueNames.clone(), labels: this.labels.clone() });
  }
}

class NameSpace {
  constructor(
    private readonly claimed = new Set<string>(),
    private readonly lastNumber = new Map<string, number>(),
  ) {}

  /** Returns whether the name was still free. */
  claim(name: string): boolean {
    const numbered = /^(.*?)([1-9]\d*)$/.exec(name);
    const handedOut = numbered !== null && Number(numbered[2]) <= (this.lastNumber.get(numbered[1]) ?? 0);
    const free = !handedOut && !this.claimed.has(name);
    this.claimed.add(name);
    return free;
  }

  next(prefix: string): string {
    let number = (this.lastNumber.get(prefix) ?? 0) + 1;
    while (this.claimed.has(prefix + number)) number++;
    this.lastNumber.set(prefix, number);
    return prefix + number;
  }

  clone(): NameSpace {
    return new NameSpace(new Set(this.claimed), new Map(this.lastNumber));
  }
}
