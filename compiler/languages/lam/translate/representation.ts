// How values are represented and passed. Needs a hoisted term.
//
// A value is two words, so that an integer keeps all 64 bits without a box, and a pointer stays a plain pointer:
//
//                  tag                      payload
//   integer        0                        the integer
//   tuple of n     -1 - n                   the address of n tags and payloads
//   function       its code's address, > 0  the address of its environment
//
// A variable that can only ever hold an integer has no tag, and neither has an environment.
import { addTo } from "../../../core/maps.ts";
import {
  type Continuation,
  type CpsAtom,
  type CpsCommand,
  type CpsProgram,
  commandsOf,
  type HALT,
  type Lambda,
  operandsOf,
} from "../cps/term.ts";
import type { Variable } from "../syntax/ast.ts";

export const INTEGER_TAG = 0n;

export function tupleTag(size: number): bigint {
  return BigInt(-1 - size);
}

/** Windows has four argument registers, and one of them may have to say where the two result words go. */
const WORDS_IN_REGISTERS = 3;

/** A variable, or a continuation, which stands for all that is passed to it. */
type FlowNode = Variable | typeof HALT;

export class Representation {
  readonly functions: ReadonlyMap<CpsAtom, Lambda>;
  private readonly tagged = new Set<FlowNode>();
  private readonly flows = new Map<FlowNode, FlowNode[]>();
  private readonly tailCallees = new Map<Lambda, Lambda[]>();
  private readonly widths = new Map<Lambda, number>();

  constructor({ functions, main }: CpsProgram) {
    this.functions = new Map(functions.map((lambda) => [lambda.name, lambda]));
    for (const command of commandsOf(main)) this.visit(command, null);
    for (const lambda of functions) for (const command of commandsOf(lambda.body)) this.visit(command, lambda);
    // A set's iteration reaches what is added on the way, so it is its own worklist.
    for (const node of this.tagged) for (const next of this.flows.get(node) ?? []) this.tagged.add(next);
    this.chooseWidths(functions);
  }

  hasTag(node: FlowNode): boolean {
    return this.tagged.has(node);
  }

  wordCount(variables: readonly Variable[]): number {
    return variables.reduce((count, variable) => count + (this.hasTag(variable) ? 2 : 1), 0);
  }

  /** How many of a function's argument words are parameters. The others are passed in globals. */
  widthOf(lambda: Lambda): number {
    return this.widths.get(lambda) ?? this.wordCount(lambda.params);
  }

  isTailCalling(caller: Lambda, callee: Lambda): boolean {
    return this.tailCallees.get(caller)?.includes(callee) ?? false;
  }

  /** A tail call is a jump only if its arguments fit in registers, or where the caller's own arrived. */
  private chooseWidths(functions: readonly Lambda[]): void {
    const work = [...functions];
    for (const caller of work) {
      const room = Math.max(WORDS_IN_REGISTERS, this.widthOf(caller));
      for (const callee of this.tailCallees.get(caller) ?? []) {
        if (this.widthOf(callee) <= room) continue;
        this.widths.set(callee, room);
        work.push(callee);
      }
    }
  }

  private visit(command: CpsCommand, owner: Lambda | null): void {
    for (const atom of operandsOf(command)) {
      // Anybody may call a closure, with anything.
      const param = atom.kind === "closure" && this.functions.get(atom.code)?.params.at(-1);
      if (param) this.tagged.add(param);
    }
    if (command.kind === "let" && (command.operator.kind === "tuple" || command.operator.kind === "project"))
      this.tagged.add(command.target);
    if (command.kind === "join") this.flow(command.target, command.k.param);
    if (command.kind === "continue" && command.value.kind !== "lambda") this.flow(command.value, nodeOf(command.k));
    if (command.kind !== "call") return;
    const callee = this.functions.get(command.callee);
    if (!callee) {
      this.tagged.add(nodeOf(command.k));
      return;
    }
    for (const [i, arg] of command.args.entries()) this.flow(arg, callee.params[i]);
    this.flow(callee.k, nodeOf(command.k));
    if (command.k === owner?.k) addTo(this.tailCallees, owner, callee);
  }

  private flow(from: CpsAtom, to: FlowNode): void {
    if (from.kind === "closure") this.tagged.add(to);
    if (from.kind === "variable") addTo(this.flows, from, to);
  }
}

function nodeOf(k: Continuation): FlowNode {
  return k.kind === "administrative" ? k.param : k;
}
