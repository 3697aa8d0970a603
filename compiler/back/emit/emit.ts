// Puts a module's functions and data in one file for the assembler. The object links as a position-independent
// executable, and needs no more of a run-time library than the ABI promises.
import type { CodeLine } from "../../core/listing.ts";
import type { Source } from "../../core/source.ts";
import { type Datum, INITIALIZER, isExternal } from "../../ir/module.ts";
import type { MachineFunction, MachineModule } from "../../machine/ir.ts";
import type { MachineForms } from "../../machine/pass.ts";
import type { Linkage } from "../../machine/target/object-format.ts";
import type { Syntax } from "../../machine/target/syntax.ts";
import { type FileSymbol, LinkSymbols } from "./symbols.ts";
import { indented, inRows, isDirective, joinSections, quoted } from "./text.ts";

const WORDS_PER_LINE = 12;

export class AssemblyFile {
  readonly symbols: LinkSymbols;
  private readonly syntax: Syntax;
  private readonly code: string[][] = [];
  private readonly listings = new Map<string, CodeLine[]>();

  constructor(
    private readonly module: MachineModule,
    private readonly sourcePath: string,
  ) {
    this.syntax = module.target.syntax;
    this.symbols = new LinkSymbols(module);
  }

  add(fn: MachineFunction, body: readonly CodeLine[]): void {
    const symbol = this.symbols.named(fn.name);
    const lines = body.map(({ text }) => text);
    this.code.push([this.procedure(symbol, fn.exported ? "exported" : "private", lines).join("\n")]);
    this.listings.set(fn.name, [{ text: `${symbol.declared}:` }, ...body.filter((line) => !isDirective(line))]);
  }

  finish(): Assembly {
    const { syntax, sourcePath } = this;
    const rest = [...this.fallbacks(), ...this.module.data.map((datum) => this.datum(datum)), this.initializer()];
    const file = quoted(sourcePath);
    const header = [...syntax.header, `.file ${file}`, `.file 1 ${file}`, ...this.aliases(), ".text"].map(indented);
    const footer = syntax.format.footer.map(indented);
    return { text: joinSections([header, ...this.code, ...rest, footer]), functions: this.listings };
  }

  private procedure({ text, declared }: FileSymbol, linkage: Linkage, body: readonly string[]): string[] {
    const unreserved = (lines: string[]): string[] =>
      (text === declared ? lines : this.syntax.unreserved(lines)).map(indented);
    const { functionAlignment, format } = this.syntax;
    const head = [functionAlignment, ...format.begin(declared, "function", linkage), `${declared}:`];
    return [...unreserved(head), ...body, ...unreserved(format.end(declared))];
  }

  private aliases(): string[] {
    const renamed = [...this.symbols.used.values()].filter(({ text, declared }) => text !== declared);
    return renamed.length === 0
      ? []
      : this.syntax.unreserved(renamed.map(({ text, declared }) => `.set ${text}, ${declared}`));
  }

  /** Weak, so that a library that defines the function overrides it. */
  private fallbacks(): string[][] {
    return [...this.syntax.fallbacks].flatMap(([linkName, body]) => {
      const symbol = this.symbols.used.get(linkName);
      return symbol?.external ? [this.procedure(symbol, "weak", body.map(indented))] : [];
    });
  }

  private datum(datum: Datum): string[] {
    if (isExternal(datum)) return [];
    const { name, kind, words, exported } = datum;
    const label = this.symbols.named(name).text;
    const { sections, begin, end } = this.syntax.format;
    const start = (section: string, linkage: Linkage): string[] => [
      section,
      ".p2align 3",
      ...begin(label, "object", linkage),
    ];
    // The word after the label keeps its address from being another datum's too.
    if (kind === "empty")
      return [...start(sections.emptyArray, "weak"), ".quad 0", `${label}:`, ".quad 0"].map(indented);
    const constantSection = words.some((word) => word.kind === "symbol") ? sections.addresses : sections.constants;
    const linkage = kind === "import" ? "weak" : exported ? "exported" : "private";
    const lines = [...start(kind === "global" ? ".data" : constantSection, linkage), `${label}:`];
    const texts = words.map((word) =>
      word.kind === "const" ? String(word.value) : this.symbols.named(word.name).text,
    );
    const quads = inRows(texts, WORDS_PER_LINE).map((row) => `.quad ${row}`);
    return [...lines, ...quads, ...end(label)].map(indented);
  }

  private initializer(): string[] {
    if (!this.listings.has(INITIALIZER)) return [];
    return [
      this.syntax.format.sections.initializers,
      ".p2align 3",
      `.quad ${this.symbols.named(INITIALIZER).text}`,
    ].map(indented);
  }
}

export interface Assembly {
  /** The whole file, for the assembler. */
  readonly text: string;
  /** Each function's instructions and labels, by its name, for people. */
  readonly functions: Pick<ReadonlyMap<string, readonly CodeLine[]>, "get">;
}

export interface EmitForms extends MachineForms {
  readonly source: Source;
  assembly: Assembly | null;
}
