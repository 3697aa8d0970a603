// A unit's code, whatever form it has reached.
import { type CodeLine, textOf } from "../core/listing.ts";
import { groupBy } from "../core/maps.ts";
import type { AnyBlock, Graph } from "../graph/graph.ts";
import { declaredIn, named } from "../ir/lazy-module.ts";
import type { DeclaredFunction, FunctionHeader } from "../ir/module.ts";
import type { Value } from "../ir/operand.ts";
import { printFunction } from "../ir/print.ts";
import { BrilForm, brilListing } from "../languages/bril/form.ts";
import { Problem, problemIn } from "../languages/problem.ts";
import type { MachineOperand } from "../machine/ir.ts";
import { printMachineFunction } from "../machine/print.ts";
import { printTreeFunction } from "../tree/print.ts";
import type { Unit } from "./unit.ts";

export interface Code {
  readonly form: "own" | "bril" | "problem" | "tree" | "ir" | "machine";
  readonly lines: readonly CodeLine[];
}

/** These forms are not divided into functions. */
export function isWholeFile({ form }: Code): boolean {
  return form === "own" || form === "problem";
}

/** Null unless that is the newest form. */
export function brilIn({ own, ir }: Pick<Unit, "own" | "ir">): BrilForm | null {
  return own instanceof BrilForm && !ir ? own : null;
}

/** A function's control-flow graph, in the newest form that has one. */
export function graphNamed(unit: Unit, name: string): (Graph<AnyBlock> & FunctionHeader) | undefined {
  const machine = named(unit.machine, name);
  return machine?.blocks.length
    ? machine
    : (named(unit.ir, name) ?? problemIn(unit)?.flow?.fn ?? brilIn(unit)?.graphOf(name));
}

/** Gives the code of each block of `graphNamed`. */
export function blockPrinterFor(unit: Unit, name: string): (block: AnyBlock) => readonly CodeLine[] {
  const { lines = [] } =
    codeOf(named(unit.machine, name)?.blocks.length ? unit : { ...unit, machine: null }, name) ?? {};
  const byBlock = groupBy(lines, ({ block }) => block);
  return ({ label }) => byBlock.get(label) ?? [];
}

/** The functions of the newest form. */
export function functionsOf({ own, tree, ir, machine }: Unit): readonly DeclaredFunction[] {
  const module = machine ?? ir ?? tree;
  return module ? declaredIn(module) : (brilIn({ own, ir })?.headers ?? []);
}

/** One function in the newest form. Null before there is code, or if the function is gone. */
export function codeOf({ own, tree, ir, machine }: Unit, name: string): Code | null {
  function print<F>(form: Code["form"], fn: F | undefined, printer: (fn: F) => CodeLine[]): Code | null {
    return fn ? { form, lines: printer(fn) } : null;
  }
  if (machine) return print("machine", named(machine, name), (fn) => printMachineFunction(fn, machine.target));
  if (ir) return print("ir", named(ir, name), printFunction);
  if (tree) return print("tree", named(tree, name), printTreeFunction);
  if (own instanceof BrilForm) return print("bril", own.functions.get(name), brilListing);
  return own && { form: own instanceof Problem ? "problem" : "own", lines: own.print() };
}

/** The same for two units only if running them is the same. */
export function fingerprintOf(unit: Unit): string {
  if (unit.own && !unit.tree && !unit.ir) return `${unit.own.title}\n${textOf(unit.own.print())}`;
  const phases = unit.machine?.functions.map((fn) => fn.phase) ?? [];
  const texts = functionsOf(unit).map(({ name }) => textOf(codeOf(unit, name)?.lines ?? []));
  return [...phases, ...texts].join("\n");
}

/** Instructions or, in the tree IR, statements. */
export function sizeOf({ lines }: Code): number {
  const nodes = lines.flatMap((line) => (line.node && !line.text.endsWith(":") ? [line.node] : []));
  // `entry` only says where the arguments are.
  return new Set(nodes.filter((node) => !("opcode" in node && node.opcode === "entry"))).size;
}

/** The values that an instruction of the IR or the machine IR defines. */
export function definedBy(node: object): readonly Value[] {
  const { results, result, operands } = node as { results?: Value[]; result?: Value; operands?: MachineOperand[] };
  if (result?.kind === "value") return [result];
  return results ?? operands?.flatMap(({ role, value }) => (role === "def" ? [value] : [])) ?? [];
}
