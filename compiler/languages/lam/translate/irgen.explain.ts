import type { Guide } from "../../../core/step.ts";
import { counted, listOf } from "../../../core/words.ts";
import { showAtom } from "../cps/print-term.ts";
import type { CpsCommandOf } from "../cps/term.ts";
import type { Fault } from "../faults.ts";
import type { IrgenEvent } from "./irgen.ts";

const NEEDS: Readonly<Record<Fault, string>> = {
  not_function: "a function to be applied. A function's tag is the address of its code, so it is positive",
  not_tuple: "a tuple to have fields. A tuple's tag is negative",
  past_end: "long enough to have this field. A tuple of n fields has the tag -1 - n",
  not_integer: "an integer to be computed with. An integer's tag is 0",
  not_condition: "an integer to decide an if. An integer's tag is 0",
};

function operationWords({ target: { name }, operator, args }: CpsCommandOf<"let">): string {
  switch (operator.kind) {
    case "tuple":
      return `${name} is a new record on the heap, with two words for each of its ${counted(args.length, "field")}: a tag, and a payload.`;
    case "environment":
      return `${name} is a new record on the heap, into which go ${listOf(args.map(showAtom))}.`;
    case "project":
      return `${name} is two loads from ${showAtom(args[0])}: a tag and a payload. A guard keeps them from moving above the checks.`;
    default:
      return `${name} is one instruction. The result is sure to be an integer, so it needs no tag.`;
  }
}

export const irgenGuide: Guide<IrgenEvent> = {
  title: "From continuations to blocks",
  departures:
    "Kelsey turns a continuation's parameters straight into φs. Here they are assigned, and the ssa pass places the φs; and since the language has no types, values carry tags that are checked.",
  pseudocode: `
    let x = e       →  instructions for e      @operation
      first test each tag that is not known    @tag-check
    let [x…] = env  →  loads                   @unpack
    if x            →  branch                  @branch
    j x             →  assign, jump to block j @join
    k x             →  return x                @return
    f (λy. c) x     →  y = call f(x), then c   @call
    f k x           →  tailcall f(x)           @tail-call
      if f is this function: assign, jump back @loop
    halt x          →  print x                 @halt`,
  words: {
    operation: ({ command }) => operationWords(command),
    "tag-check": ({ atom, fault }) => `${showAtom(atom)} must be ${NEEDS[fault]}; any other leads to a trap.`,
    unpack: ({ command }) => `The function starts by loading ${listOf(command.targets)} from its environment.`,
    branch: ({ condition }) =>
      `The if on ${showAtom(condition)} ends this block with a branch, and each side starts a new one.`,
    join: ({ k, block }) =>
      `${k.name} is only ever called, so it is the block ${block.label}. Passing it a value is an assignment and a jump; in SSA form its parameter is a φ.`,
    return: ({ k }) =>
      `${k.name} is this function's own continuation, the return address. To call it is to return a tag and a payload.`,
    call: ({ command }) =>
      `There is more to do after ${showAtom(command.callee)}, so this is an ordinary call. Its continuation is the code that follows, and the frame on the stack.`,
    "tail-call": ({ command }) =>
      `${showAtom(command.callee)} is given this function's own continuation, so it will return straight to our caller: a jump, which uses no stack.`,
    loop: ({ command, block }) =>
      `${showAtom(command.callee)} calls itself with its own continuation. That is a loop: assign the parameters and jump to ${block.label}, where they will be φs.`,
    halt: () => "halt is the continuation of the whole program: a block that prints the value it is given.",
  },
  tally: { "tag-check": "tag checks", "tail-call": "tail calls", loop: "jumps back" },
};
