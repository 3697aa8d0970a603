// What the functions of a written file share: its symbols, its data and its helper functions.
//
// The IR of 2019 has no DATA, and no other memory that every function can name. There a string is stored cell by cell
// where it is used. If any data is left, `_Imain_paai` allocates one block for it, and every function of the file
// gets the block as a last argument, under a symbol that says so. A file without `main` only names its data.
import { entryFor } from "../../core/maps.ts";
import { type Instr, type IrModule, instrsOf } from "../../ir/ir.ts";
import { COPY, sharedSymbolOf } from "../../ir/library.ts";
import { type Datum, INITIALIZER, isExternal, isShared, MAIN, WORD_BYTES } from "../../ir/module.ts";
import { type Constant, constant, type Operand, type SymbolRef } from "../../ir/operand.ts";
import type { Namer } from "../../output/namer.ts";
import { courseNamer } from "./names.ts";
import { copyWords, type HelperWriter, onFirstCall } from "./write-helpers.ts";
import { type ExpressionText, functionText, type Nodes, nodeText, WORD } from "./write-nodes.ts";

/** The temporary that holds the address of the block of data. */
export const BLOCK = "_data";

export class CourseFile {
  readonly data: string[] = [];
  readonly helpers: string[] = [];
  /** Labels, functions and data share one name space. */
  readonly globals: Namer;
  readonly hasMain: boolean;
  /** What every function of the file takes after its own arguments: the block of data, or nothing. */
  readonly extraArguments: readonly string[];
  private readonly linkNames: ReadonlyMap<string, string>;
  private readonly texts: ReadonlyMap<string, Datum>;
  private readonly addresses = new Map<string, ExpressionText>();
  private readonly helperNames = new Map<string, string>();
  /** The words that must be stored before the program starts. */
  private readonly stores: { readonly address: ExpressionText; readonly word: Constant | SymbolRef }[] = [];

  constructor(
    private readonly module: IrModule,
    readonly nodes: Nodes,
  ) {
    const { functions, externs, data } = module;
    this.linkNames = new Map([...externs, ...functions].map(({ name, linkName }) => [name, linkName]));
    this.texts = new Map(data.flatMap((datum) => (datum.kind === "text" ? [[datum.name, datum]] : [])));
    this.globals = courseNamer([...this.linkNames.values(), ...data.filter(isShared).map(sharedSymbolOf)]);
    this.hasMain = functions.some(({ linkName }) => linkName === MAIN);
    const { hasData } = nodes.dialect;
    const defined = data.filter((datum) => !isExternal(datum));
    const placed = hasData ? defined : this.hasMain ? this.mentioned(defined) : [];
    const hasBlock = !hasData && this.hasMain && (placed.length > 0 || this.linkNames.has(INITIALIZER));
    this.extraArguments = hasBlock ? [`(TEMP ${BLOCK})`] : [];
    for (const datum of data) this.addresses.set(datum.name, `(NAME ${sharedSymbolOf(datum)})`);
    for (const datum of placed) this.define(datum);
    for (const fn of functions) this.addresses.set(fn.name, `(NAME ${this.symbolOf(fn.linkName)})`);
  }

  symbolOf(linkName: string): string {
    return this.extraArguments.length > 0 ? this.globals.of(`${linkName}_with${BLOCK}`) : linkName;
  }

  term(leaf: Constant | SymbolRef): ExpressionText {
    return leaf.kind === "const" ? leaf.value : this.address(leaf.name);
  }

  /** Of a call's callee. A computed one is taken to be of this file, since another would ignore the extra argument. */
  extraArgumentsFor(callee: Operand): readonly string[] {
    return callee.kind === "symbol" && !this.addresses.has(callee.name) ? [] : this.extraArguments;
  }

  /** The words that an instruction copies out of a string, if they are to be stored one by one instead. */
  storedText({ op, args }: Instr): Datum["words"] | null {
    if (this.nodes.dialect.hasData || (op !== "call" && op !== "tailcall")) return null;
    const [callee, , from, bytes] = args;
    if (callee.kind !== "symbol" || this.linkNames.get(callee.name) !== COPY.linkName) return null;
    const text = from.kind === "symbol" ? this.texts.get(from.name) : undefined;
    return text && bytes.kind === "const" ? text.words.slice(0, Number(bytes.value) / WORD_BYTES) : null;
  }

  /** The address of a function that is added to the file when it is first needed. */
  helper(wanted: string, body: HelperWriter): string {
    return entryFor(this.helperNames, wanted, () => {
      const name = this.globals.fresh(wanted);
      this.helpers.push(functionText(name, body(name, this.nodes)));
      return `(NAME ${name})`;
    });
  }

  /** Adds the function that fills the data and runs the module's initializer. Gives what an entry point begins with. */
  initialization(): string[] {
    const { nodes, extraArguments } = this;
    const statements = this.stores.map(({ address, word }) => nodes.store(address, this.term(word)));
    if (this.linkNames.has(INITIALIZER)) statements.push(nodes.call(this.address(INITIALIZER), extraArguments, 0));
    if (extraArguments.length > 0) this.helpers.push(functionText(MAIN, this.mainWithBlock(statements)));
    if (!nodes.dialect.hasData || statements.length === 0) return [];
    const flag = this.globals.fresh("_initialized");
    this.data.push(`  (DATA ${flag} (0))`);
    return [nodes.call(this.helper("_initialize", onFirstCall(flag, statements)), [], 0)];
  }

  private mainWithBlock(initialization: readonly string[]): string[] {
    const { nodes } = this;
    return [
      `(MOVE (TEMP args) ${nodes.argument(0)})`,
      nodes.call(`(NAME ${nodes.dialect.allocate})`, [BigInt(this.stores.length) * WORD], 1),
      `(MOVE (TEMP ${BLOCK}) ${nodes.result(0)})`,
      ...initialization,
      nodes.call(`(NAME ${this.symbolOf(MAIN)})`, ["(TEMP args)", ...this.extraArguments], 0),
      "(RETURN)",
    ];
  }

  private address(name: string): ExpressionText {
    const linkName = this.linkNames.get(name) ?? name;
    return (
      this.addresses.get(name) ??
      (linkName === COPY.linkName ? this.helper("_copy", copyWords) : nodeText("NAME", linkName))
    );
  }

  private mentioned(data: readonly Datum[]): Datum[] {
    const instrs = this.module.functions.flatMap(instrsOf).filter((instr) => !this.storedText(instr));
    const operands = [...instrs.flatMap(({ args }) => args), ...data.flatMap(({ words }) => words)];
    const names = new Set(operands.flatMap((operand) => (operand.kind === "symbol" ? [operand.name] : [])));
    return data.filter(({ name }) => names.has(name));
  }

  /** In a DATA, which can hold no addresses, or at the end of the block. */
  private define(datum: Datum): void {
    const { nodes, stores } = this;
    const { hasData } = nodes.dialect;
    // The word after the empty array's length keeps its address from being another datum's too.
    const words = datum.kind === "empty" ? [constant(0), constant(0)] : datum.words;
    const [base, first] = hasData ? [this.addData(datum, words), 0] : [`(TEMP ${BLOCK})`, stores.length];
    for (const [k, word] of words.entries()) {
      if (!hasData || word.kind === "symbol") stores.push({ address: nodes.word(base, first + k), word });
    }
    this.addresses.set(datum.name, nodes.word(base, datum.kind === "empty" ? first + 1 : first));
  }

  private addData(datum: Datum, words: Datum["words"]): string {
    // The course has no weak symbols, so the words that stand in for an import are private.
    const hint = datum.kind === "import" ? datum.name : (datum.linkName ?? datum.name);
    const symbol = datum.exported ? sharedSymbolOf(datum) : this.globals.fresh(hint);
    this.data.push(`  (DATA ${symbol} (${words.map((word) => (word.kind === "const" ? word.value : 0)).join(" ")}))`);
    return `(NAME ${symbol})`;
  }
}
