// Reads Bril's JSON. Fields that it does not know are passed over, as Bril's own tools do.
import type { Type } from "../../../ir/source-type.ts";
import { JsonValue } from "../../json.ts";
import type { Places } from "../../places.ts";
import type { BrilLabel, Located } from "../bril.ts";
import { splitByType } from "./split-types.ts";
import { MAX_POINTER_DEPTH, refusalOf, typeNamed, type UncheckedFunction, type UncheckedInstr } from "./unchecked.ts";

const LONGEST_NAME = 1000;

export function readBrilJson(places: Places): UncheckedFunction[] {
  const json = JsonValue.readStrictly(places.source, "a Bril program", (where, problem) => places.fail(where, problem));
  for (const key of ["imports", "structs"])
    if (listIn(json, key).length > 0) json.required(key).fail(refusalOf(key) ?? "");
  if (json.optional("questions")) json.fail("this is a homework sheet, and no Bril program: xi-repl homework opens it");
  const functions = json.required("functions").items("a function");

  function located(value: JsonValue): Located {
    const [pos, src] = [value.optional("pos"), value.optional("src")];
    const span = places.spanOf(value.stretch);
    // Tools may not count on positions to follow any rule, so one that makes no sense is left out.
    const [row, col] = ["row", "col"].map((key) => Number(pos?.kind === "Object" && pos.optional(key)?.spelling));
    if (!(Number.isSafeInteger(row) && Number.isSafeInteger(col) && row > 0)) return { span };
    return {
      span,
      original: { row, col, src: src?.kind === "String" ? src.text(Number.POSITIVE_INFINITY) : undefined },
    };
  }

  function item(value: JsonValue): UncheckedInstr | BrilLabel {
    const [label, dest, type] = ["label", "dest", "type"].map((key) => fieldOf(value, key));
    if (label && !value.optional("op")) return { op: "label", label: nameIn(label), ...located(value) };
    const opcode = nameIn(value.required("op"));
    const [args, funcs, labels] = ["args", "funcs", "labels"].map((key) => listIn(value, key).map(nameIn));
    const literal = opcode === "const" ? literalIn(value.required("value")) : null;
    const result = { dest: dest && nameIn(dest), type: type && typeIn(type) };
    return { opcode, ...result, args, funcs, labels, literal, ...located(value) };
  }

  return functions.map((fn) => {
    const result = fieldOf(fn, "type");
    const unchecked = {
      name: nameIn(fn.required("name")),
      params: listIn(fn, "args").map((arg) => ({
        name: nameIn(arg.required("name")),
        type: typeIn(arg.required("type")),
      })),
      result: result && typeIn(result),
      items: listIn(fn, "instrs").map(item),
      ...located(fn),
    };
    return splitByType(unchecked, ({ span, dest }, name) =>
      places.warn(
        span,
        `${dest} has two types in @${unchecked.name}, so here it is called ${name}`,
        "a variable should keep one type",
      ),
    );
  });
}

/** Many serializers write null for what is absent. */
function fieldOf(object: JsonValue, key: string): JsonValue | null {
  const field = object.optional(key);
  return field && field.kind !== "Null" ? field : null;
}

function listIn(object: JsonValue, key: string): JsonValue[] {
  return fieldOf(object, key)?.items(`each of "${key}"`) ?? [];
}

function nameIn(value: JsonValue): string {
  return value.text(LONGEST_NAME) || value.fail("a name cannot be empty");
}

function typeIn(value: JsonValue): Type {
  const words: string[] = [];
  let inner = value;
  for (; inner.kind === "Object" && words.length <= MAX_POINTER_DEPTH; inner = inner.required("ptr")) words.push("ptr");
  return typeNamed([...words, inner.kind === "Object" ? "int" : nameIn(inner)], (problem) => value.fail(problem));
}

function literalIn(value: JsonValue): UncheckedInstr["literal"] {
  if (value.kind === "String") return { kind: "char", text: value.text(LONGEST_NAME) };
  if (value.kind !== "Number" && value.kind !== "Boolean")
    value.fail('"value" must be a number, true, false or a character');
  return { kind: value.kind === "Number" ? "number" : "bool", text: value.spelling };
}
