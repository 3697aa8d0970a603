// The code that prints a program's value. It is IR like the rest, so the run-time library need not know this language.
import { NO_SPAN } from "../../../core/source.ts";
import { type Extern, WORD_BYTES } from "../../../ir/module.ts";
import { Names } from "../../../ir/names.ts";
import { constant, type Operand, symbol } from "../../../ir/operand.ts";
import { INT, UNKNOWN } from "../../../ir/source-type.ts";
import { FUNCTION_TEXT } from "../faults.ts";
import type { AddFunction, Builder } from "./builder.ts";
import { INTEGER_TAG, tupleTag } from "./representation.ts";

const PRINT: Extern = { name: "_print", linkName: "_Iprint_pai" };
const PRINTLN: Extern = { name: "_println", linkName: "_Iprintln_pai" };
const UNPARSE_INT: Extern = { name: "_unparseInt", linkName: "_IunparseInt_aii" };
export const SHOW = "_show";

/** Prints a value and ends the line. With no tag, it is an integer. */
export function printResult(out: Builder, tag: Operand | null, payload: Operand): void {
  if (tag) out.call([], symbol(SHOW), [tag, payload]);
  out.call([], out.linkage.extern(PRINTLN), [tag ? out.text("_text.empty", "") : digitsOf(out, payload)]);
}

/** Adds the function `_show(tag, value)`. */
export function writeShow(addFunction: AddFunction): void {
  const names = new Names();
  const [tag, value] = [names.named("tag", INT), names.named("value", UNKNOWN)];
  const header = { name: SHOW, linkName: "_lam_show", exported: false, resultCount: 0, span: NO_SPAN, names };
  const out = addFunction(header, [tag, value]);
  const [integer, other, code, tuple] = ["integer", "other", "function", "tuple"].map((stem) => out.newBlock(stem));
  out.branch("eq", tag, constant(INTEGER_TAG), integer, other);
  out.enter(integer);
  printLast(out, digitsOf(out, value));
  out.enter(other);
  out.branch("gt", tag, constant(INTEGER_TAG), code, tuple);
  out.enter(code);
  printLast(out, out.text("_text.function", FUNCTION_TEXT));
  out.enter(tuple);
  print(out, out.text("_text.open", "("));
  writeFields(out, out.compute("sub", constant(tupleTag(0)), tag), value);
  printLast(out, out.text("_text.close", ")"));
  out.finish();
}

function writeFields(out: Builder, size: Operand, tuple: Operand): void {
  const [test, more, comma, field, done] = ["test", "more", "comma", "field", "done"].map((stem) => out.newBlock(stem));
  const index = out.copy(out.edit.fn.names.named("i", INT), constant(0));
  out.jump(test);
  out.enter(test);
  out.branch("lt", index, size, more, done);
  out.enter(more);
  out.branch("gt", index, constant(0), comma, field);
  out.enter(comma);
  print(out, out.text("_text.comma", ", "));
  out.jump(field);
  out.enter(field);
  const words = [out.temporary(), out.temporary()];
  out.read(words, out.compute("add", tuple, out.compute("mul", index, constant(2 * WORD_BYTES))), 0);
  out.call([], symbol(SHOW), words);
  out.compute("add", index, constant(1), index);
  out.jump(test);
  out.enter(done);
}

function digitsOf(out: Builder, integer: Operand): Operand {
  const digits = out.temporary();
  out.call([digits], out.linkage.extern(UNPARSE_INT), [integer]);
  return digits;
}

function print(out: Builder, text: Operand): void {
  out.call([], out.linkage.extern(PRINT), [text]);
}

function printLast(out: Builder, text: Operand): void {
  print(out, text);
  out.end({ op: "return", results: [], args: [] });
}
