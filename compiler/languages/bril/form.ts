// What a unit holds of a Bril file: the program as it was read, or as a filter has left it.
import type { CodeLine } from "../../core/listing.ts";
import { entryFor } from "../../core/maps.ts";
import type { Diagnostic } from "../../core/source.ts";
import type { FunctionHeader } from "../../ir/module.ts";
import type { OwnForm } from "../own-form.ts";
import { argumentValues } from "./arguments.ts";
import { type BrilGraph, brilGraphOf } from "./blocks.ts";
import { type BrilFunction, type BrilProgram, mainOf } from "./bril.ts";
import { itemLine, showSignature } from "./print.ts";
import { headerFor, irFunctionName } from "./translate/names.ts";

/** Functions go by the names that they have in the IR. */
export class BrilForm implements OwnForm {
  readonly title = "Bril";
  readonly functions: ReadonlyMap<string, BrilFunction>;
  readonly headers: readonly FunctionHeader[];
  private readonly graphs = new Map<BrilFunction, BrilGraph & FunctionHeader>();

  constructor(
    readonly program: BrilProgram,
    readonly usualArguments: readonly string[] = [],
    readonly warnings: readonly Diagnostic[] = [],
  ) {
    this.functions = new Map(program.map((fn) => [irFunctionName(fn.name), fn]));
    this.headers = program.map((fn) => headerFor(fn, null));
  }

  /** Another program for the same file. */
  with(program: BrilProgram): BrilForm {
    return new BrilForm(program, this.usualArguments, this.warnings);
  }

  checkArguments(words: readonly string[]): void {
    const main = mainOf(this.program);
    if (main) argumentValues(main, words, this.usualArguments);
  }

  graphOf(name: string): (BrilGraph & FunctionHeader) | undefined {
    const fn = this.functions.get(name);
    return (
      fn &&
      entryFor(this.graphs, fn, () => {
        const [graph, header] = [brilGraphOf(fn), headerFor(fn, null)];
        header.names.blockCount = graph.names.blockCount;
        return { ...graph, ...header };
      })
    );
  }

  print(): CodeLine[] {
    return this.program.flatMap(brilListing);
  }

  /** With the named functions taken from `other`, and those that only it has. Null if the two cannot call each other. */
  mixedWith(other: BrilForm, names: readonly string[]): BrilForm | null {
    const functions = new Map(this.functions);
    const types = (fn: BrilFunction): string =>
      showSignature({ ...fn, params: fn.params.map(({ type }) => ({ name: "", type })) });
    for (const [name, fn] of other.functions) {
      const own = this.functions.get(name);
      if (own && types(own) !== types(fn)) return null;
      if (!own || names.includes(name)) functions.set(name, fn);
    }
    return this.with([...functions.values()]);
  }
}

export function brilListing(fn: BrilFunction): CodeLine[] {
  const body = brilGraphOf(fn).all.flatMap(({ label, items }) =>
    items.map((item) => ({ text: itemLine(item), block: label, node: item.op === "label" ? undefined : item })),
  );
  return [{ text: `${showSignature(fn)} {` }, ...body, { text: "}" }];
}
