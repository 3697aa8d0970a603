// Alpern, Wegman and Zadeck, "Detecting Equality of Variables in Programs", refined as in Hopcroft's minimization of
// automata. Needs SSA form, and changes nothing: it gives the value numbers. Two values are congruent if they have
// the same operator and congruent operands. It sees through copies and around loops, but knows no algebra.
// The paper also has special φs for `if` and loops; here φs are congruent only within one block.
import { expressionOf, isNumberable, type NumberOf } from "../../analysis/dataflow/expression-table.ts";
import { definitionsInOrder, resultOf } from "../../analysis/loops/ssa-graph.ts";
import { addTo, entryFor, groupBy } from "../../core/maps.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";

interface Member {
  readonly operand: Operand;
  readonly uses: { readonly user: Member; readonly position: number }[];
  owner: CongruenceClass;
}

export interface CongruenceClass {
  readonly members: Set<Member>;
  waiting: boolean;
}

export type PartitionEvent =
  | { kind: "partition" }
  | {
      kind: "split";
      values: Operand[];
      part: CongruenceClass;
      rest: CongruenceClass;
      like: Operand;
      position: number;
    }
  | { kind: "congruent"; values: Operand[]; part: CongruenceClass };

export interface PartitionState {
  readonly classes: CongruenceClass[];
  readonly worklist: CongruenceClass[];
}

export function* numberByPartition(edit: Editor): Steps<PartitionEvent, PartitionState, NumberOf> {
  const original = originalsOf(edit);
  const classes = initialPartition(edit, original);
  const worklist = classes.toReversed();
  yield expose({ classes, worklist });
  yield { kind: "partition" };

  for (let splitter = worklist.pop(); splitter; splitter = worklist.pop()) {
    splitter.waiting = false;
    const [{ operand: like }] = splitter.members;
    for (const [position, users] of usersByPosition(splitter)) {
      for (const [rest, touched] of groupBy(users, ({ owner }) => owner)) {
        if (touched.length === rest.members.size) continue;
        const part = splitOff(rest, touched);
        classes.push(part);
        // Once a class has split others, either half tells all that the other would: the smaller is enough.
        const next = rest.waiting || part.members.size <= rest.members.size ? part : rest;
        next.waiting = true;
        worklist.push(next);
        yield { kind: "split", values: touched.map(operandOf), part, rest, like, position };
      }
    }
  }

  const leaders = new Map<Operand, Operand>();
  for (const part of classes) {
    if (part.members.size < 2) continue;
    const values = Array.from(part.members, operandOf);
    for (const value of values) leaders.set(value, values[0]);
    yield { kind: "congruent", values, part };
  }
  return (operand) => leaders.get(original(operand)) ?? original(operand);
}

function operandOf(member: Member): Operand {
  return member.operand;
}

function originalsOf(edit: Editor): NumberOf {
  const sources = new Map<Operand, Operand>();
  const original: NumberOf = (operand) => sources.get(operand) ?? operand;
  for (const instr of definitionsInOrder(edit)) {
    if (instr.op === "copy") sources.set(instr.results[0], original(instr.args[0]));
  }
  return original;
}

/** A class for each operator and for the φs of each block. Constants, parameters, loads and calls stand alone. */
function initialPartition(edit: Editor, original: NumberOf): CongruenceClass[] {
  const classes = new Map<unknown, CongruenceClass>();
  const members = new Map<Value | bigint | string, Member>();
  function memberFor(operand: Operand, label?: string | Block): Member {
    const key = operand.kind === "value" ? operand : operand.kind === "const" ? operand.value : `@${operand.name}`;
    return entryFor(members, key, () => {
      const owner = entryFor(classes, label ?? key, () => ({ members: new Set<Member>(), waiting: true }));
      const member = { operand, uses: [], owner };
      owner.members.add(member);
      return member;
    });
  }

  const instrs = definitionsInOrder(edit).filter((instr) => isNumberable(instr) && instr.op !== "copy");
  const users = instrs.map((instr) => memberFor(resultOf(instr), instr.op === "phi" ? instr.block : instr.op));
  for (const [k, instr] of instrs.entries()) {
    for (const [position, arg] of expressionOf(instr, original).args.entries()) {
      memberFor(arg).uses.push({ user: users[k], position });
    }
  }
  return [...classes.values()];
}

function usersByPosition({ members }: CongruenceClass): Map<number, Member[]> {
  const users = new Map<number, Member[]>();
  for (const { uses } of members) for (const { user, position } of uses) addTo(users, position, user);
  return users;
}

function splitOff(rest: CongruenceClass, members: readonly Member[]): CongruenceClass {
  const part = { members: new Set(members), waiting: false };
  for (const member of members) {
    rest.members.delete(member);
    member.owner = part;
  }
  return part;
}
