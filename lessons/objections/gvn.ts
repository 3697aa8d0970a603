// Why value numbering does not do what a student expects.
import { aliasesOf } from "../../compiler/analysis/alias/alias.ts";
import { present } from "../../compiler/core/invariant.ts";
import { isBinary } from "../../compiler/ir/effects.ts";
import { type Instr, instrsOf } from "../../compiler/ir/ir.ts";
import { constant, isValue, showOperand } from "../../compiler/ir/operand.ts";
import { foldOperands, OPERATORS } from "../../compiler/ir/operators.ts";
import { showOperation } from "../../compiler/ir/print.ts";
import { hashNumberingGuide, localNumberingGuide } from "../../compiler/opt/numbering/hash-numbering.explain.ts";
import type { HashEvent, HashState } from "../../compiler/opt/numbering/hash-numbering.ts";
import { type NearMiss, nearMissesOf } from "../../compiler/opt/numbering/near-misses.ts";
import { removeAvailableGuide } from "../../compiler/opt/numbering/remove-available.explain.ts";
import { quotedInstr, titleOf } from "../../compiler/opt/phrases.ts";
import { irOf } from "../questions/paths.ts";
import { definitionNamed, editorOfCopy, isParameterOf, ssaCodeOf, valueUniverse } from "../questions/ssa/ssa-values.ts";
import { numberingReason, ValueNumbers } from "../questions/ssa/value-numbers.ts";
import { type Guess, objectionsOf } from "./objection.ts";
import { expectsInstead } from "./options.ts";

const SAMPLES = [5, 7].map(constant);

/** For an operation with at most one value among its operands. */
function counterexample(instr: Instr, given: bigint): string | null {
  if (!isBinary(instr)) return null;
  const value = instr.args.find(isValue);
  for (const sample of SAMPLES) {
    const [left, right] = instr.args.map((arg) => (arg === value ? sample : arg));
    const result = foldOperands(instr.op, left, right);
    if (!result || result.value === given) continue;
    const sum = `${showOperand(left)} ${OPERATORS[instr.op].sign} ${showOperand(right)} is not ${given}.`;
    return value ? `A law has to hold for every ${value.name}. Try ${sample.value}: ${sum}` : sum;
  }
  return null;
}

const DECISIONS = ["copy", "fold", "identity", "same-arguments", "redundant", "out-of-scope", "number"];

async function againstHashing(event: HashEvent, state: HashState, guess: Guess): Promise<string | null> {
  const { about, given, compiler } = guess;
  const fn = ssaCodeOf(compiler);
  if (expectsInstead(guess, event, ...DECISIONS)) return numberingReason(event, state, fn);
  if (!["instr", "to", "earlier"].includes(about)) return null;
  if (about === "to" && /^-?\d+$/.test(given)) return counterexample(event.instr, BigInt(given));
  const numbers = new ValueNumbers(fn, await compiler.stepsOf(compiler.pass));
  const name = titleOf(event.instr);
  if (!valueUniverse(fn).names.includes(given)) return numbers.numbered.has(given) ? `${given} is gone already.` : null;
  if (about !== "instr") return numbers.whyNotNumber(name, given);
  const theirs = numbers.numbered.get(given);
  const order = [...numbers.numbered.keys()];
  const isLater = order.indexOf(given) > order.indexOf(name);
  if (theirs?.kind !== event.kind) return numbers.reasonFor(given);
  return isLater
    ? `That does happen to ${given}, but the pass comes to another value first.`
    : `The pass has dealt with ${given} by then.`;
}

export const HASH_NUMBERING_OBJECTIONS = objectionsOf([hashNumberingGuide, localNumberingGuide], {
  copy: againstHashing,
  fold: againstHashing,
  identity: againstHashing,
  "same-arguments": againstHashing,
  redundant: againstHashing,
  "out-of-scope": againstHashing,
  number: againstHashing,
});

function whyLoadStays(name: string, miss: NearMiss | null | undefined, source: string): string | null {
  switch (miss?.kind) {
    case "new":
      return `${name} reads ${source}, and no earlier load or store is known to use that address. So nothing can stand in for it.`;
    case "overwritten":
      return `${name} reads ${source} again, but ${quotedInstr(miss.writer)} can run in between, and may write there. So it sees a new version.`;
    case "other-path":
      return `${source} is also used in ${miss.twin.block.label}, but some path gets to ${name} without passing there.`;
    default:
      return null;
  }
}

async function whyNotRemoved(instr: Instr, { given, compiler }: Guess): Promise<string | null> {
  if (definitionNamed(irOf(await compiler.after(compiler.pass), compiler.fn), titleOf(instr)) === undefined)
    return null;
  if (instr.op === "call") return `${quotedInstr(instr)} is a call, which may give another result each time.`;
  if (instr.op !== "load")
    return `${given} reads no memory. It is ${showOperation(instr)}, and no value that is sure to be at hand has its number.`;
  if (compiler.setting("gvn") !== "memory") return null;
  const edit = editorOfCopy(ssaCodeOf(compiler));
  const misses = nearMissesOf(aliasesOf(present(compiler.unit.ir, "IR")).within(edit));
  const miss = [...misses].find(([each]) => each.id === instr.id)?.[1];
  const [address] = instr.args;
  return whyLoadStays(given, miss, isValue(address) ? `[${address.name}]` : showOperand(address));
}

/** The last part of the numberings that see round loops, and through memory. */
export const REMOVAL_OBJECTIONS = objectionsOf([removeAvailableGuide], {
  redundant({ instr }, _, guess) {
    const { about, given, compiler } = guess;
    const fn = ssaCodeOf(compiler);
    const name = titleOf(instr);
    if (about === "by") {
      if (given === name) return `${name} is the one that goes, so it cannot stand in for itself.`;
      const other = definitionNamed(fn, given);
      const isReader = other?.op !== "phi" && other?.args.some((arg) => showOperand(arg) === name);
      return other && isReader
        ? `${quotedInstr(other)} is computed from ${name}, so it comes too late to replace it.`
        : null;
    }
    const isVariable = about === "instr.results.0.variable";
    if (about !== "instr" && !isVariable) return null;
    if (given === name) return "Give the variable's name alone, without its version.";
    if (isParameterOf(fn, given))
      return `${given} is a parameter: no instruction computes it, so there is none to delete.`;
    const named = instrsOf(fn).filter(({ results }) =>
      results.some((each) => each[isVariable ? "variable" : "name"] === given),
    );
    return named.length === 1 ? whyNotRemoved(named[0], guess) : null;
  },
});
