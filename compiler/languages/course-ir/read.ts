// Reads the IR of Cornell's CS 4120, lowered or not and in any year's dialect, into the tree IR.
// Ensures that every label and function exists, and that calls and returns have the right number of values.
import type { PassOptions } from "../../core/pass.ts";
import { CompileError, type Source } from "../../core/source.ts";
import { NULL_DEREFERENCE } from "../../ir/library.ts";
import { type Datum, INITIALIZER } from "../../ir/module.ts";
import type { TreeFunction, TreeModule } from "../../tree/tree.ts";
import { forwarder } from "./forwarder.ts";
import { KEYWORDS } from "./names.ts";
import { FunctionReader } from "./read-function.ts";
import {
  type Atom,
  atomOf,
  headOf,
  integerOf,
  isAtom,
  type List,
  ReadError,
  readSExpression,
  type SExpression,
  unexpected,
} from "./s-expression.ts";
import { summarize } from "./summary.ts";
import { CourseSymbols } from "./symbols.ts";

export function readCourseIr(source: Source, { roots }: Pick<PassOptions, "roots">): TreeModule {
  try {
    return moduleOf(readSExpression(source.text), roots !== null);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const { phase, span, message, hint } = error;
    throw new CompileError([{ phase, source, span, message, hint }]);
  }
}

interface Item {
  readonly symbol: Atom;
  readonly node: List;
}

function moduleOf(unit: SExpression, mayBeWholeProgram: boolean): TreeModule {
  if (isAtom(unit) || headOf(unit) !== "COMPUNIT") return unexpected(unit, "(COMPUNIT name …)");
  const isNamed = unit.items.length > 1 && isAtom(unit.items[1]);
  const parts = unit.items.slice(isNamed ? 2 : 1);
  const constructors = parts.flatMap((part) => constructorIn(part) ?? []);
  const items = parts.filter((part) => !constructorIn(part)).map(itemOf);
  const data = items.filter(({ node }) => headOf(node) === "DATA");
  // Our writer defines the null trap only for the libraries that lack it.
  const functions = items.filter(({ symbol, node }) => headOf(node) === "FUNC" && symbol.text !== NULL_DEREFERENCE);
  const summaries = functions.map(({ symbol, node }) => summarize(symbol, node));
  const dataSymbols = data.map(({ symbol }) => symbol);
  const symbols = new CourseSymbols(summaries, dataSymbols, mayBeWholeProgram);
  const written = summaries.map((fn) => new FunctionReader(fn, symbols).read());
  return {
    data: data.map((item) => datumOf(item, symbols)),
    functions: [...written, ...symbols.adapters.values(), ...initializerFor(constructors, symbols)],
    externs: symbols.externs,
  };
}

/** A function to run before `main`. The course prints it as `f`, and parses it as `(f)`. */
function constructorIn(node: SExpression): Atom | null {
  const [only, ...others] = isAtom(node) ? [node] : node.items;
  return only && isAtom(only) && others.length === 0 && !KEYWORDS.includes(only.text) ? only : null;
}

function initializerFor(constructors: readonly Atom[], symbols: CourseSymbols): TreeFunction[] {
  if (constructors.length === 0) return [];
  const self = { name: INITIALIZER, linkName: "_I_constructors", paramCount: 0, paramsNeeded: 0, resultCount: 0 };
  const callees = constructors.map((symbol) => symbols.callee(symbol, 0));
  return [forwarder(self, callees, constructors[0].span)];
}

function itemOf(node: SExpression): Item {
  const head = headOf(node);
  if (isAtom(node) || (head !== "FUNC" && head !== "DATA")) return unexpected(node, "(FUNC …) or (DATA …)");
  if (node.items.length < 3) throw new ReadError(node.span, `this ${head} needs a name and a body`);
  return { symbol: atomOf(node.items[1], "a name"), node };
}

/** Nothing says that the program leaves it alone, so all data is writable. Only a class's is for other files. */
function datumOf({ symbol, node }: Item, symbols: CourseSymbols): Datum {
  const words = node.items.slice(2).flatMap((item) => (isAtom(item) ? [item] : item.items));
  const sharing = !symbols.isWholeProgram &&
    /^_I_(size|vt)_\w+$/.test(symbol.text) && { linkName: symbol.text, exported: true };
  return { name: symbols.nameOf(symbol), kind: "global", words: words.map(integerOf), ...sharing };
}
