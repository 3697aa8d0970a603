// What a unit holds of a Bril file: the program as it was read, or as a filter has left it.
import type { CodeLine } from "../../core/listing.ts";
import { entryFor } from "../../core/maps.ts";
import type { Diagnostic } from "../../core/source.ts";
import type { FunctionHeader } from "../../ir/module.ts";
import type { OwnForm } from "../own-form.ts";
import { argumentValues } from "./arguments.ts";
import { type BrilGraph, brilGraphOf } from "./blocks.ts";
import { type BrilFunction, type BrilProgram, mainOf } from "./bril.ts";
import { itemLine, showBrilSignature } from "./print.ts";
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

  /** Each function that both have takes and gives the same types, so that those of one can call those of the other. */
  fitsWith(other: BrilForm): boolean {
    const types = (fn: BrilFunction): string =>
      showBrilSignature({ ...fn, params: fn.params.map(({ type }) => ({ name: "", type })) });
    return [...other.functions].every(([name, fn]) => types(this.functions.get(name) ?? fn) === types(fn));
  }

  /** With the named functions taken from `other`, and those that only it has. The two must fit. */
  mixedWith(other: BrilForm, names: readonly string[]): BrilForm {
    const taken = [...other.functions].filter(([name]) => names.includes(name) || !this.functions.has(name));
    return this.with([...new Map([...this.functions, ...taken]).values()]);
  }
}

export function brilListing(fn: BrilFunction): CodeLine[] {
  const body = brilGraphOf(fn).all.flatMap(({ label, items }) =>
    items.map((item) => ({ text: itemLine(item), block: label, node: item.op === "label" ? undefined : item })),
  );
  return [{ text: `${showBrilSignature(fn)} {` }, ...body, { text: "}" }];
}
