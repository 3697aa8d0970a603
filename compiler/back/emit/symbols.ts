// The names in an assembly file. One that the assembler would misread, such as `rax`, gets an alias.
import { present } from "../../core/invariant.ts";
import { sharedSymbolOf } from "../../ir/library.ts";
import { type Datum, isShared } from "../../ir/module.ts";
import type { MachineModule } from "../../machine/ir.ts";
import type { LinkedSymbol } from "../../machine/target/syntax.ts";
import type { Target } from "../../machine/target/target.ts";
import { quoted } from "./text.ts";

const PLAIN = /^[A-Za-z_][\w.]*$/;

export interface FileSymbol extends LinkedSymbol {
  /** Its real name, for directives. If that would be misread in an instruction, `text` is an alias. */
  readonly declared: string;
}

export class LinkSymbols {
  /** The symbols that the code has mentioned, by link name. */
  readonly used = new Map<string, FileSymbol>();
  private readonly byLinkName = new Map<string, FileSymbol>();
  private readonly linkNames = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly target: Target;

  constructor({ functions, externs, data, target }: MachineModule) {
    this.target = target;
    for (const { linkName } of [...functions, ...externs]) this.taken.add(linkName);
    for (const { name, linkName } of externs) this.linkNames.set(name, linkName);
    for (const { name, linkName } of functions) this.define(name, linkName);
    for (const datum of data) this.define(datum.name, this.linkNameOf(datum));
  }

  /** By its name in the module. */
  named(name: string): FileSymbol {
    return this.linked(present(this.linkNames.get(name), `symbol ${name}`));
  }

  linked(wanted: string): FileSymbol {
    const linkName = this.byLinkName.has(wanted) ? wanted : (this.target.convention.renamed.get(wanted) ?? wanted);
    const symbol = this.used.get(linkName) ?? this.byLinkName.get(linkName) ?? this.spell(linkName, true);
    this.used.set(linkName, symbol);
    return symbol;
  }

  /** A label that reads like `hint`, and stays out of the object file. */
  label(hint: string): string {
    return this.fresh(this.target.syntax.format.labelPrefix + hint);
  }

  private fresh(hint: string): string {
    const stem = hint.replaceAll("'", "_p").replace(/[^\w.]/g, "_");
    let name = stem;
    while (this.taken.has(name)) name = `${stem}.${this.taken.size + name.length}`;
    this.taken.add(name);
    return name;
  }

  private linkNameOf(datum: Datum): string {
    const { kind, name, linkName } = datum;
    return kind === "empty" || isShared(datum) ? sharedSymbolOf(datum) : this.fresh(linkName ?? `xi.${name}`);
  }

  private define(name: string, linkName: string): void {
    this.linkNames.set(name, linkName);
    this.byLinkName.set(linkName, this.spell(linkName, false));
  }

  private spell(linkName: string, external: boolean): FileSymbol {
    const { format, isReserved } = this.target.syntax;
    const name = format.symbolPrefix + linkName;
    const plain = PLAIN.test(name);
    const text = plain && !isReserved(name) ? name : this.label(`alias.${linkName}`);
    return { text, declared: plain ? name : quoted(name), external };
  }
}
