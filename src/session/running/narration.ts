// Puts one instruction of a run into words: what it read, what it gave and where control went.
import { listOf, shortened } from "../../../compiler/core/words.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { isValue, showOperand, type Value } from "../../../compiler/ir/operand.ts";
import { showInstr } from "../../../compiler/ir/print.ts";
import { showLocation, showMachineInstr } from "../../../compiler/machine/print.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { brief } from "../../../compiler/tree/print.ts";
import { nodesBelow, operandsOf, targetsOf } from "../../../compiler/tree/tree.ts";
import type { PhiChoice, Position } from "../../../runtime/debug/inspector.ts";
import { changesBetween, type RunSnapshot } from "./snapshot.ts";

type Node = NonNullable<Position["node"]>;

const LONGEST_VALUE = 40;

export function instructionAt({ node, block }: Position, { machine }: Unit): string {
  if (!node) return "the start of the function";
  if ("op" in node) return showInstr(node);
  if (!("opcode" in node)) return brief(node);
  const text = machine ? showMachineInstr({ ...node, clobbers: [] }, machine.target) : node.opcode;
  const isLast = block && "instrs" in block && block.instrs.at(-1) === node && block.succs.length > 0;
  return isLast ? `${text} -> ${block.succs.map(({ label }) => label).join(", ")}` : text;
}

/** What an instruction reads or sets, by the names of the values or, once those have one, of their places. */
function namesIn(node: Node | null, role: "use" | "def", { machine }: Unit): string[] {
  if (!node) return [];
  if ("opcode" in node) {
    return node.operands
      .filter((operand) => operand.role === role)
      .map(({ value, location }) => (location && machine ? showLocation(location, machine.target) : value.name));
  }
  let values: readonly Value[];
  if ("op" in node) values = role === "def" ? node.results : [...node.args].filter(isValue);
  else if (role === "def") values = targetsOf(node);
  else values = nodesBelow(operandsOf(node)).filter((below) => below.kind === "value");
  // A guard means nothing at run time.
  return values.filter(({ name, type }) => type !== null || !/^g\d/.test(name)).map(({ name }) => name);
}

function equations(names: Iterable<string>, { values, globals, registers, slots }: RunSnapshot): string[] {
  const all = [...values, ...globals, ...registers, ...slots];
  return [...new Set(names)].flatMap((name) => {
    const found = all.find((each) => each.name === name);
    return found ? [`${name} = ${shortened(found.text, LONGEST_VALUE)}`] : [];
  });
}

function endsBlock({ node, block }: Position): boolean {
  return block !== null && node === ("instrs" in block ? block.instrs.at(-1) : block.terminator);
}

/** The φs that were passed on the way from one instruction to the next. */
export function phisPassed(before: RunSnapshot | null, now: RunSnapshot): PhiChoice[] {
  const [from, to] = [before?.frames[0], now.frames[0]];
  if (!from || !to || before?.depth !== now.depth || !endsBlock(from)) return [];
  return now.phis.filter(({ block }) => block === to.block?.label);
}

/** What the last instruction set or changed. */
export function touchedBy(before: RunSnapshot | null, now: RunSnapshot, unit: Unit): Set<string> {
  // After a return, it is the call that gets its results.
  const setter = before && now.depth <= before.depth ? before.frames[before.depth - now.depth] : undefined;
  return new Set([
    ...namesIn(setter?.node ?? null, "def", unit),
    ...phisPassed(before, now).map(({ result }) => result.name),
    ...changesBetween(before, now),
  ]);
}

function transfer(before: RunSnapshot, now: RunSnapshot): string | null {
  const [[from], [to]] = [before.frames, now.frames];
  if (!to) return null;
  if (now.depth < before.depth) return `returned to ${to.function}`;
  if (now.depth > before.depth || to.function !== from.function) return `entered ${to.function}`;
  if (endsBlock(from)) return `went to ${to.block?.label}`;
  const jumped = from.node && "kind" in from.node && from.node.kind === "cjump";
  return jumped && to.span.line > 0 ? `went to line ${to.span.line}` : null;
}

function encloses(outer: Node | null, inner: Node | null | undefined): boolean {
  return outer !== null && "kind" in outer && nodesBelow([outer]).some((node) => node !== outer && node === inner);
}

function phiSentence(phis: readonly PhiChoice[]): string {
  if (phis.length === 0) return "";
  const choices = phis.map(({ result, argument, text }) => {
    const source = showOperand(argument);
    return `${result.name} = ${source === text ? "" : `${source} = `}${shortened(text, LONGEST_VALUE)}`;
  });
  return ` The ${phis.length === 1 ? "φ" : "φs"} took the edge from ${phis[0].from}: ${listOf(choices)}.`;
}

/** `before` is one instruction earlier than `now`. */
export function narrateStep(before: RunSnapshot, now: RunSnapshot, unit: Unit): string {
  const [from] = before.frames;
  const phis = phisPassed(before, now);
  const read = equations(namesIn(from.node, "use", unit), before);
  // With registers, the places tell it all: the values in them would only say it again.
  const copies = now.registers.length > 0 ? now.values.map(({ name }) => name) : phis.map(({ result }) => result.name);
  const scratch = now.registers.filter(({ holds }) => holds === null).map(({ name }) => name);
  const omitted = new Set([...copies, ...scratch]);
  const touched = [...touchedBy(before, now, unit)].filter((name) => !omitted.has(name));
  const set = equations(touched, now);
  const printed = now.stdout.slice(before.stdout.length);
  const effects = [
    transfer(before, now),
    printed !== "" && `printed ${JSON.stringify(shortened(printed, LONGEST_VALUE))}`,
    set.length > 0 && `gave ${set.slice(0, 6).join(", ")}`,
  ].filter((effect) => typeof effect === "string");
  const inputs = read.length > 0 ? ` with ${listOf(read)}` : "";
  // Until they are lowered, statements nest: one is begun, those within it run, and then it goes on.
  const isNested = named(unit.tree, from.function)?.phase === "nested";
  const outcome = effects.length > 0 ? `; ${isNested ? "then the program" : "it"} ${listOf(effects)}` : "";
  const verb = isNested && encloses(from.node, now.frames[0]?.node) ? "Began" : "Ran";
  return `${verb} \`${instructionAt(from, unit)}\`${inputs}${outcome}.${phiSentence(phis)}`;
}
