// The IR as text. `parse.ts` reads it back.
import { type CodeLine, InstrLine, textOf } from "../core/listing.ts";
import { guardOf } from "./effects.ts";
import { type Block, type Draft, type Instr, type IrFunction, type IrModule, instrsOfBlock } from "./ir.ts";
import type { ClassNode, Datum, FunctionHeader } from "./module.ts";
import { type Operand, showOperand } from "./operand.ts";
import { OPERATORS } from "./operators.ts";

function commas(operands: readonly Operand[]): string {
  return operands.map(showOperand).join(", ");
}

/** The right-hand side alone: `a.1 + 4`. */
export function showOperation(instr: Instr | Draft): string {
  const [first, second] = instr.args.map(showOperand);
  switch (instr.op) {
    case "copy":
      return first;
    case "phi":
      return `φ(${instr.args.map((arg, k) => `${instr.from[k].label}: ${showOperand(arg)}`).join(", ")})`;
    case "select":
    case "newobject":
    case "checknull":
    case "checksize":
    case "assume":
    case "return":
    case "unreachable":
      return `${instr.op} ${commas(instr.args)}`.trimEnd();
    case "length":
      return `length ${first}`;
    case "newarray":
      return `newarray.${instr.cells} ${first}`;
    case "check":
      return `check ${first} < ${second}`;
    case "load":
      return `load.${instr.alias} [${first}]`;
    case "store":
      return `store.${instr.alias} [${first}], ${second}`;
    case "call":
    case "tailcall":
      return `${instr.op} ${first}(${commas(instr.args.slice(1))})`;
    case "jump":
      return `jump ${instr.block.succs[0]?.label}`;
    case "branch":
      return `br ${first} ${OPERATORS[instr.test].sign} ${second}, ${instr.block.succs.map((to) => to.label).join(", ")}`;
    default:
      return `${first} ${OPERATORS[instr.op].sign} ${second}`;
  }
}

export function showInstr(instr: Instr | Draft): string {
  const guard = guardOf(instr);
  const results = instr.results.length > 0 ? `${commas(instr.results)} = ` : "";
  const method = instr.op === "call" && instr.method ? ` for ${instr.method}` : "";
  return `${results}${showOperation(instr)}${guard ? ` after ${showOperand(guard)}` : ""}${method}`;
}

export function printBlock(fn: IrFunction, block: Block): CodeLine[] {
  const { label } = block;
  const notes = fn.annotations?.blocks.get(block.id) ?? [];
  function show(instr: Instr): string {
    const remark = fn.annotations?.instrs.get(instr.id);
    return remark ? `${showInstr(instr)}  ; ${remark}` : showInstr(instr);
  }
  return [
    { text: `${label}:`, block: label },
    ...notes.map((note) => ({ text: `  ; ${note}`, block: label })),
    ...instrsOfBlock(block).map((instr) => new InstrLine(label, instr, show)),
  ];
}

/** `linkage` adds what only the linker cares about. */
export function printFunction(fn: IrFunction, linkage = false): CodeLine[] {
  const head = `func ${fn.name}(${commas(fn.params)})${fn.resultCount > 0 ? ` -> ${fn.resultCount}` : ""}`;
  return [
    { text: linkage ? `${fn.exported ? "" : "private "}${head}${showLinkName(fn)} {` : `${head} {` },
    ...fn.blocks.flatMap((block) => printBlock(fn, block)),
    { text: "}" },
  ];
}

function showLinkName({ name, linkName }: Pick<FunctionHeader, "name" | "linkName">): string {
  return linkName === name ? "" : ` as ${linkName}`;
}

function showDatum({ kind, name, words, linkName = name, exported }: Datum): string {
  return `${exported ? "exported " : ""}${kind} ${name}${showLinkName({ name, linkName })} = [${commas(words)}]`;
}

function showClass({ name, superclass, kind, methods }: ClassNode): string {
  return `${kind} class ${name}${superclass === null ? "" : ` extends ${superclass}`} = [${methods.join(", ")}]`;
}

export function printModule(module: IrModule): string {
  const externs = module.externs.map((extern) => `extern ${extern.name}${showLinkName(extern)}\n`);
  const data = module.data.map((datum) => `${showDatum(datum)}\n`);
  const classes = (module.classes ?? []).map((node) => `${showClass(node)}\n`);
  const functions = module.functions.map((fn) => textOf(printFunction(fn, true)));
  return [[...externs, ...data, ...classes].join(""), ...functions].filter((part) => part !== "").join("\n");
}

/** Of a branch, the test alone: one that was replaced no longer knows its targets. */
export function showTest(instr: Instr, args: readonly Operand[] = instr.args): string {
  return instr.op === "branch" ? args.map(showOperand).join(` ${OPERATORS[instr.test].sign} `) : showInstr(instr);
}
