// Questions about reaching definitions. A wrong answer gets a path, or the assignment that lies on all of them.
import { reachingGuide } from "../../../compiler/analysis/dataflow/reaching.explain.ts";
import {
  findReachingDefinitions,
  type NamedDefinition,
  namedDefinitionsOf,
} from "../../../compiler/analysis/dataflow/reaching.ts";
import { guided } from "../../../compiler/core/step.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import { type Block, type Instr, type IrFunction, instrsOfBlock } from "../../../compiler/ir/ir.ts";
import type { Value } from "../../../compiler/ir/operand.ts";
import { showInstr } from "../../../compiler/ir/print.ts";
import type { CompilerQueries } from "../../driver.ts";
import { type FlowCell, type FlowState, factsInCell } from "../../objections/flow-cell.ts";
import { blockIn, findPath, irOf, showPath } from "../paths.ts";
import { memberOf, type Question, type QuestionKind, respelled, setQuestion } from "../question.ts";
import { factsIn } from "./facts.ts";

type Sets = (block: Block, set: FlowCell["set"]) => readonly string[];

/** The solver's own sets, at its fixed point. */
export function reachingSetsOf(fn: IrFunction): Sets {
  const [{ state }] = [...guided(reachingGuide, findReachingDefinitions(fn))];
  return (block, set) => factsInCell(state as FlowState, { block, set });
}

function lastAssignment(block: Block, value: Value): Instr | undefined {
  return instrsOfBlock(block).findLast(({ results }) => results.some((result) => result === value));
}

/** A path from the definition to the top of `target`. With `isClear`, no block between them assigns its variable. */
function pathFrom(
  { blocks }: IrFunction,
  { instr, value }: NamedDefinition,
  target: Block,
  isClear: boolean,
): Block[] | null {
  const isOpen = (block: Block): boolean => !isClear || !lastAssignment(block, value);
  const path = findPath(instr?.block.succs ?? [blocks[0]], (block) => block === target, isOpen);
  return path && instr ? [instr.block, ...path] : path;
}

function killedAtHome({ name, instr, value }: NamedDefinition): string | null {
  const last = instr && lastAssignment(instr.block, value);
  return last && last !== instr
    ? `${name} never leaves its block: ${showInstr(last)} comes after it, and kills it.`
    : null;
}

function reasonAtTop(fn: IrFunction, definition: NamedDefinition, block: Block): string {
  const { name, value, instr } = definition;
  const killed = killedAtHome(definition);
  if (killed) return killed;
  const clear = pathFrom(fn, definition, block, true);
  if (clear)
    return `${name} reaches the top of ${block.label}: ${showPath(clear)} gets there with no other assignment to ${value.name}.`;
  const path = pathFrom(fn, definition, block, false);
  const killer = path?.slice(instr ? 1 : 0, -1).flatMap((each) => lastAssignment(each, value) ?? [])[0];
  if (!killer)
    return `${name} does not reach the top of ${block.label}: no path leads there from the bottom of ${instr?.block.label}.`;
  return `${name} is killed on every path to ${block.label}. On ${showPath(path)}, ${showInstr(killer)} in ${killer.block.label} does it.`;
}

function reasonAtBottom(fn: IrFunction, definition: NamedDefinition, block: Block): string {
  const { name, value, instr } = definition;
  const last = lastAssignment(block, value);
  if (!last) return `${block.label} leaves ${value.name} alone, and ${reasonAtTop(fn, definition, block)}`;
  if (last === instr)
    return `${name} is the last assignment to ${value.name} in ${block.label}, so it gets to the bottom.`;
  return `${name} does not get to the bottom of ${block.label}: ${showInstr(last)} in that block kills it.`;
}

interface Wording extends Pick<Question, "prompt" | "hints" | "why"> {
  reason(definition: NamedDefinition): string;
  pointer(definition: NamedDefinition): string;
}

/** With `variable`, only its definitions count, and each may be named by its block alone. */
function definitionsQuestion(fn: IrFunction, set: readonly string[], wording: Wording, variable?: string): Question {
  const definitions = namedDefinitionsOf(fn);
  const names = namesOf(definitions);
  const named = (name: string): NamedDefinition => definitions[names.indexOf(name)];
  const variables = [...new Set(definitions.map(({ value }) => value.name))];
  if (variable !== undefined) memberOf({ noun: "variable", names: variables }, variable);
  const counts = (name: string): boolean => variable === undefined || named(name).value.name === variable;
  const question = setQuestion({ noun: "definition", names }, set.filter(counts), {
    ...wording,
    reason: (name) => (counts(name) ? wording.reason(named(name)) : `${name} is no definition of ${variable}.`),
    pointer: (name) => wording.pointer(named(name)),
  });
  const whole = (item: string): string => (variable && !item.includes("@") ? `${variable}@${item}` : item);
  const respell = (answer: string): string => factsIn(factsIn(answer, names).map(whole).join(", "), names).join(" ");
  return { ...respelled(question, respell), form: "definitions such as x@entry, or none" };
}

export function reachingSet(side: "top" | "bottom"): QuestionKind["pose"] {
  return (compiler, [label, variable]) => {
    const fn = irOf(compiler.unit, compiler.fn);
    const block = blockIn(fn, label);
    const sets = reachingSetsOf(fn);
    function pointer({ name, value, instr }: NamedDefinition): string {
      if (side === "bottom" && instr?.block === block) return `What does ${label} itself assign?`;
      const from = block.preds.find((pred) => sets(pred, "atExit").includes(name));
      if (!from) return "A parameter is a definition too, made just before the first block.";
      return `Come in from ${from.label}, and walk backwards along every path: where was ${value.name} last given a value?`;
    }
    const wording: Wording = {
      reason: (definition) => (side === "top" ? reasonAtTop : reasonAtBottom)(fn, definition, block),
      pointer,
      prompt: `Which definitions ${variable ? `of ${variable} ` : ""}reach the ${side} of ${label}?`,
      hints: [
        `Walk backwards from the ${side} of ${label}. On each path, the first assignment to a variable that you meet reaches it.`,
        `${label} is entered from ${listOf(block.preds, "the function's start")}. A path may go round a loop, and a parameter counts.`,
      ],
      why: "From each of them, some path gets there with no other assignment to its variable.",
    };
    return definitionsQuestion(fn, sets(block, side === "top" ? "atEntry" : "atExit"), wording, variable);
  };
}

export function genSet(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const fn = irOf(compiler.unit, compiler.fn);
  const block = blockIn(fn, label);
  return definitionsQuestion(fn, reachingSetsOf(fn)(block, "gen"), {
    reason: (definition) =>
      definition.instr?.block === block
        ? reasonAtBottom(fn, definition, block)
        : `${definition.name} is not made in ${label}. Gen has only a block's own definitions, whatever else gets through.`,
    pointer: ({ value }) => `${label} assigns ${value.name}, too.`,
    prompt: `Which definitions are in Gen(${label})?`,
    hints: [`Take each variable that ${label} assigns. Which of its assignments there is the last?`],
    why: `They are made in ${label}, and nothing later in the block assigns the same variable.`,
  });
}

export function killSet(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const fn = irOf(compiler.unit, compiler.fn);
  const block = blockIn(fn, label);
  function reason({ name, value, instr }: NamedDefinition): string {
    const last = lastAssignment(block, value);
    if (!last) return `${name} is a definition of ${value.name}, which ${label} does not assign.`;
    if (last === instr)
      return `${name} is the block's own last assignment to ${value.name}: it kills the others, and survives.`;
    return `${showInstr(last)} kills every other definition of ${value.name}, and so ${name}.`;
  }
  return definitionsQuestion(fn, reachingSetsOf(fn)(block, "kill"), {
    reason,
    pointer: ({ value, instr }) =>
      `${label} assigns ${value.name}. Find every other definition of it${instr ? ", even one that never gets here" : ", and count a parameter as one"}.`,
    prompt: `Which definitions are in Kill(${label})?`,
    hints: [`Which variables does ${label} assign? List their other definitions in the whole function.`],
    why: `They are the other definitions of what ${label} assigns, wherever they stand.`,
  });
}
