// Reads the IR of Cornell's CS 4120, lowered or not and in any year's dialect, into the tree IR.
// Ensures that every label and function exists, and that calls and returns have the right number of values.
import type { PassOptions } from "../../core/pass.ts";
import { CompileError, type Source } from "../../core/source.ts";
import type { Datum } from "../../ir/module.ts";
import type { TreeModule } from "../../tree/tree.ts";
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
  const items = unit.items.slice(isNamed ? 2 : 1).map(itemOf);
  const data = items.filter(({ node }) => headOf(node) === "DATA");
  const functions = items.filter(({ node }) => headOf(node) === "FUNC");
  const summaries = functions.map(({ symbol, node }) => summarize(symbol, node));
  const dataSymbols = data.map(({ symbol }) => symbol);
  const symbols = new CourseSymbols(summaries, dataSymbols, mayBeWholeProgram);
  return {
    data: data.map((item) => datumOf(item, symbols)),
    functions: summaries.map((fn) => new FunctionReader(fn, symbols).read()),
    externs: symbols.externs,
  };
}

function itemOf(node: SExpression): Item {
  const head = headOf(node);
  if (isAtom(node) || (head !== "FUNC" && head !== "DATA")) return unexpected(node, "(FUNC …) or (DATA …)");
  if (node.items.length < 3) throw new ReadError(node.span, `this ${head} needs a name and a body`);
  return { symbol: atomOf(node.items[1], "a name"), node };
}

/** Nothing says that the program leaves it alone, so all data is writable. */
function datumOf({ symbol, node }: Item, symbols: CourseSymbols): Datum {
  const words = node.items.slice(2).flatMap((item) => (isAtom(item) ? [item] : item.items));
  return { name: symbols.nameOf(symbol), kind: "global", words: words.map(integerOf) };
}
