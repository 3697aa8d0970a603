import type { Span } from "../../../core/source.ts";
import { newVariable, type Variable } from "../syntax/ast.ts";

/** Makes variables whose names the program does not use: `f`, then `f1`, `f2`. */
export class NameSupply {
  /** All that are taken. */
  readonly names: Set<string>;
  private readonly lastNumber = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.names = new Set(taken);
  }

  fresh(stem: string, role: Variable["role"], span: Span): Variable {
    return this.names.has(stem) ? this.numbered(stem, role, span) : this.claim(stem, role, span);
  }

  numbered(stem: string, role: Variable["role"], span: Span): Variable {
    let number = (this.lastNumber.get(stem) ?? 0) + 1;
    while (this.names.has(stem + number)) number++;
    this.lastNumber.set(stem, number);
    return this.claim(stem + number, role, span);
  }

  private claim(name: string, role: Variable["role"], span: Span): Variable {
    this.names.add(name);
    return newVariable(name, role, span);
  }
}
