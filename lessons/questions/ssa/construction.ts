// Questions about SSA construction: where the φs go, and which version each use gets.
import { livenessOf } from "../../../compiler/analysis/dataflow/liveness.ts";
import { UserError } from "../../../compiler/core/errors.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { listOf, namesOf, setOf } from "../../../compiler/core/words.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { frontiersOf } from "../../../compiler/graph/frontiers.ts";
import { cloneFunction } from "../../../compiler/ir/clone.ts";
import { Editor } from "../../../compiler/ir/editor.ts";
import { type Block, type Instr, type IrFunction, instrsOf, instrsOfBlock, phiArg } from "../../../compiler/ir/ir.ts";
import { isValue, type Operand, type Value } from "../../../compiler/ir/operand.ts";
import { type Flavour, type PlacementEvent, placePhis } from "../../../compiler/ssa/place-phis.ts";
import { definitionSitesOf } from "../../../compiler/ssa/variables.ts";
import type { CompilerQueries } from "../../driver.ts";
import { findAhead } from "../events.ts";
import { blockIn, blocksOf, bypass, irOf } from "../paths.ts";
import { memberOf, nameKey, type Question, setQuestion } from "../question.ts";

const FLAVOURS = { noun: "flavour", names: ["pruned", "semi-pruned", "minimal"] };

async function beforeSsa(
  compiler: CompilerQueries,
  variable: string,
): Promise<{ fn: IrFunction; assigning: string[] }> {
  const fn = irOf(await compiler.after("dominators"), compiler.fn);
  if (fn.ssa) throw new UserError(`${fn.name} is in SSA form from the start`);
  const variables = definitionSitesOf(fn, livenessOf(fn));
  const names = namesOf(variables.keys());
  const { blocks } = [...variables.values()][names.indexOf(memberOf({ noun: "variable", names }, variable))];
  return { fn, assigning: namesOf(blocks) };
}

type Placed = PlacementEvent & { kind: "phi" };

/** The compiler's own placement, on a copy, by the label of each join. */
export function placeOnCopy(original: IrFunction, variable: string, flavour: Flavour): Map<string, Placed> {
  const fn = cloneFunction(original);
  const live = livenessOf(fn);
  const only = new Map([...definitionSitesOf(fn, live)].filter(([{ name }]) => name === variable));
  const events = [...placePhis(new Editor(fn, null), only, frontiersOf(dominatorsOf(fn)), live, flavour)];
  return new Map(events.flatMap((event) => (event.kind === "phi" ? [[event.join.label, event]] : [])));
}

export async function assigned(compiler: CompilerQueries, [variable]: readonly string[]): Promise<Question> {
  const { fn, assigning } = await beforeSsa(compiler, variable);
  const isParameter = namesOf(fn.params).includes(variable);
  const parameter = `${variable} is a parameter, which counts as assigned in ${fn.blocks[0].label}.`;
  function reason(name: string): string {
    if (isParameter && name === fn.blocks[0].label) return parameter;
    return `${assigning.includes(name) ? "An" : "No"} instruction of ${name} has ${variable} left of its = sign.`;
  }
  return setQuestion(blocksOf(fn), assigning, {
    reason,
    prompt: `Which blocks assign ${variable}?`,
    hints: [`Look for ${variable} left of an = sign. A parameter is assigned on entry.`],
    why: `Each of them defines ${variable}. ${isParameter ? parameter : ""}`.trim(),
  });
}

export async function phis(compiler: CompilerQueries, [variable, wanted]: readonly string[]): Promise<Question> {
  const flavour = memberOf(FLAVOURS, wanted ?? compiler.setting("ssa")) as Flavour;
  const { fn, assigning } = await beforeSsa(compiler, variable);
  const [placed, minimal] = [placeOnCopy(fn, variable, flavour), placeOnCopy(fn, variable, "minimal")];
  const right = [...placed.keys()];
  function causeOf(name: string): string {
    const { iterated, from } = present(placed.get(name), "φ");
    return iterated ? `The φ in ${from.label} defines ${variable} too` : `${from.label} assigns ${variable}`;
  }
  function reason(name: string): string {
    if (placed.has(name)) return `${causeOf(name)}, and ${name} is in its frontier.`;
    if (blockIn(fn, name).preds.length < 2) return `${name} is no join, so nothing can meet there.`;
    if (!minimal.has(name))
      return `${name} is in the frontier of no block that defines ${variable}: the same definition arrives along each of its edges.`;
    if (flavour === "semi-pruned") return `Every block that reads ${variable} assigns it first, so it gets no φ.`;
    return `Definitions do meet in ${name}, but ${variable} is dead there: no path reads it before assigning it again.`;
  }
  const frontiers = frontiersOf(dominatorsOf(fn));
  const frontierOf = (label: string): string => `DF(${label}) = ${setOf(frontiers.get(blockIn(fn, label)) ?? [])}`;
  const pruning = flavour === "pruned" ? ` Leave out the blocks where ${variable} is dead.` : "";
  return setQuestion(blocksOf(fn), right, {
    reason,
    pointer: (name) => `${causeOf(name)}. What is in that block's frontier?`,
    prompt: `In ${flavour} SSA, which blocks get a φ for ${variable}?`,
    hints: [
      `${variable} is assigned in ${listOf(assigning)}. Take their frontiers, and then those of the blocks that got a φ.${pruning}`,
      `${assigning.slice(0, 5).map(frontierOf).join(", ")}.`,
    ],
    why:
      [...new Set([...right, ...minimal.keys()])].slice(0, 2).map(reason).join(" ") ||
      `The blocks that assign ${variable} have empty frontiers.`,
  });
}

/** Which version of a variable reaches an instruction. `place` says in words where that is. */
export function reachingVersion(fn: IrFunction, variable: string, right: Operand, at: Instr, place: string): Question {
  const isVersion = (value: Value): boolean => value.variable === variable;
  const definers = new Map<string, Instr | null>([
    ...fn.params.filter(isVersion).map(({ name }) => [name, null] as const),
    ...instrsOf(fn).flatMap((instr) => instr.results.filter(isVersion).map(({ name }) => [name, instr] as const)),
  ]);
  const definingBlock = (name: string): Block => definers.get(name)?.block ?? fn.blocks[0];
  const solution = isValue(right) ? right.name : "undef";
  function reason(name: string): string {
    if (name === "undef") return `An assignment to ${variable} does reach ${place}.`;
    const [definer, home] = [definers.get(name), definingBlock(name)];
    const path = bypass(fn, home, at.block);
    if (path)
      return `${name} is defined in ${home.label}, which does not dominate ${at.block.label}: ${path} avoids it.`;
    const order = instrsOfBlock(at.block);
    if (definer && order.indexOf(definer) >= order.indexOf(at))
      return `${name} does not exist yet at ${place}: an instruction reads before it writes.`;
    return `The definition of ${name} does dominate ${place}, but a nearer one hides it.`;
  }
  const tree = dominatorsOf(fn);
  const upwards = tree.order.filter((block) => tree.dominates(block, at.block)).reverse();
  return {
    ...nameKey({ noun: "version", names: [...definers.keys(), "undef"] }, solution, reason),
    form: `a version of ${variable}, with its dot and number`,
    prompt: null,
    hints: [
      `Go up from ${place}, and on up the dominator tree, to the first definition of ${variable}. A φ is one too.`,
      `Search in this order: ${listOf(upwards)}.`,
    ],
    why: isValue(right)
      ? `${solution}, from ${definingBlock(solution).label}, is the nearest definition that dominates ${place}.`
      : `No assignment to ${variable} reaches ${place}.`,
  };
}

export async function version(compiler: CompilerQueries, [variable, label]: readonly string[]): Promise<Question> {
  const fn = irOf(await compiler.after("ssa"), compiler.fn);
  const { phis: merges, body, terminator } = blockIn(fn, label);
  const below = merges.some(({ results }) => results[0].variable === variable) ? ", below its φs" : "";
  const uses = [...body, terminator].flatMap((instr) => instr.args.map((arg) => ({ instr, arg })));
  const reads = uses.filter(({ arg }) => isValue(arg) && arg.variable === variable);
  if (reads.length === 0) throw new UserError(`${label} does not read ${variable}`);
  return {
    ...reachingVersion(fn, variable, reads[0].arg, reads[0].instr, `this use in ${label}`),
    prompt: `Which version of ${variable} does ${label} read${reads.length > 1 ? " first" : ""}${below}?`,
    distance: await distanceTo(compiler, `use[variable=${variable},instr.block=${label}]`),
  };
}

export async function phiArgument(
  compiler: CompilerQueries,
  [variable, label, from]: readonly string[],
): Promise<Question> {
  const fn = irOf(await compiler.after("ssa"), compiler.fn);
  const [join, pred] = [blockIn(fn, label), blockIn(fn, from)];
  const phi = join.phis.find(({ results }) => results[0].variable === variable);
  if (!phi) throw new UserError(`${label} has no φ for ${variable}`);
  if (!join.preds.includes(pred)) throw new UserError(`no edge leads from ${from} to ${label}`);
  return {
    ...reachingVersion(fn, variable, phiArg(phi, pred), pred.terminator, `the end of ${from}`),
    prompt: `Which version does the φ for ${variable} in ${label} get from ${from}?`,
    distance: await distanceTo(compiler, `phi-argument[variable=${variable},block=${from},phi.block=${label}]`),
  };
}

async function distanceTo(compiler: CompilerQueries, selector: string): Promise<number | undefined> {
  return compiler.pass === "ssa" ? (await findAhead(compiler, selector))?.distance : undefined;
}
