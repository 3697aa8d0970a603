// The names in an assembly file. One that the assembler would misread, such as `rax`, gets an alias.
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import { namesOf } from "../../core/words.ts";
import { sharedSymbolOf } from "../../ir/library.ts";
import { type Datum, isShared } from "../../ir/module.ts";
import type { MachineModule } from "../../machine/ir.ts";
import type { LinkedSymbol } from "../../machine/target/syntax.ts";
import type { Target } from "../../machine/target/target.ts";
import { prefixesOf, UniqueNames } from "./labels.ts";
import { quoted } from "./text.ts";

const ALIAS_PREFIX = "alias";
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
  private readonly aliases = new Map<string, string>();
  private readonly taken = new UniqueNames();
  private readonly prefixes: ReadonlyMap<string, string>;
  private readonly target: Target;

  constructor({ functions, externs, data, target }: MachineModule) {
    this.target = target;
    for (const { linkName } of [...functions, ...externs]) this.taken.add(linkName);
    this.prefixes = prefixesOf(namesOf(functions), ALIAS_PREFIX);
    for (const { name, linkName } of externs) this.linkNames.set(name, linkName);
    // Now, and not at the first mention, since two may read alike.
    for (const { linkName } of externs) this.aliasOf(linkName);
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

  /** Gives labels for one function, which read like their hints and stay out of the object file. */
  labelsOf(fn: string): (hint: string) => string {
    const labels = new UniqueNames(this.taken);
    return (hint) => labels.fresh(`${this.target.syntax.format.labelPrefix}${this.prefixes.get(fn)}.${hint}`);
  }

  private linkNameOf(datum: Datum): string {
    const { kind, name, linkName } = datum;
    return kind === "empty" || isShared(datum) ? sharedSymbolOf(datum) : this.taken.fresh(linkName ?? `xi.${name}`);
  }

  private define(name: string, linkName: string): void {
    this.linkNames.set(name, linkName);
    this.byLinkName.set(linkName, this.spell(linkName, false));
  }

  private aliasOf(linkName: string): string {
    const { labelPrefix } = this.target.syntax.format;
    return entryFor(this.aliases, linkName, () => this.taken.fresh(`${labelPrefix}${ALIAS_PREFIX}.${linkName}`));
  }

  private spell(linkName: string, external: boolean): FileSymbol {
    const { format, isReserved } = this.target.syntax;
    const name = format.symbolPrefix + linkName;
    const plain = PLAIN.test(name);
    const text = plain && !isReserved(name) ? name : this.aliasOf(linkName);
    return { text, declared: plain ? name : quoted(name), external };
  }
}
