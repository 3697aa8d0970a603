import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { Call, Instr } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { OPERATORS } from "../../ir/operators.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { eliminateTailCalls, type TailCallEvent } from "./tailcall.ts";

/** As the source would write it: `gcd(b, t1)`. */
export function showCall({ args: [callee, ...args] }: Call): string {
  return `${callee.kind === "symbol" ? callee.name : showOperand(callee)}(${args.map(showOperand).join(", ")})`;
}

function obstacleWords(obstacle: Instr): string {
  if (obstacle.op === "return") return `\`${showInstr(obstacle)}\` does not just hand on what it gives`;
  return `\`${showInstr(obstacle)}\` must still run after it`;
}

const tailCallGuide: Guide<TailCallEvent> = {
  title: "Tail calls",
  departures:
    "It also makes a loop of a recursive call whose result goes through one associative operator, by adding an accumulator.",
  pseudocode: `
    find the calls of f, in f, that lead to a return
      with no work in between                 @not-tail
      or only with one operator, such as +    @other-operator
    if there are any
      start f with a φ for each parameter     @loop-header
      and with one for the work put off       @accumulator
      turn each of those calls into a jump    @tail-loop
      apply the accumulator at each return    @finish
    for each other call that leads to a return
      jump to its callee, in this frame's place @tail-call`,
  words: {
    "not-tail": ({ call, obstacle }) => `${showCall(call)} is not a tail call: ${obstacleWords(obstacle)}.`,
    "other-operator": ({ call, op }) =>
      `${showCall(call)} stays a call: the accumulator already works with ${OPERATORS[op].sign}, and this result needs another operator.`,
    "loop-header": ({ header, phis }) =>
      `The function calls itself last, so it can start over at ${header.label} instead. ${
        phis.length > 0
          ? `Each parameter that changes gets a φ: ${listOf(phis.map((phi) => phi.results[0]))}.`
          : "No parameter changes."
      }`,
    accumulator: ({ phi, op }) =>
      `The call's result still has to go through the operator ${OPERATORS[op].sign}. For that the order does not matter, so ${phi.results[0].name} collects the other operands beforehand, starting from ${OPERATORS[op].identity}.`,
    "tail-loop": ({ call, header, accumulates }) =>
      `${showCall(call)} becomes a jump back to ${header.label}: its arguments go to the φs${
        accumulates ? ", and the work that waited for its result to the accumulator" : ""
      }.`,
    finish: ({ instr, accumulator }) =>
      `The return in ${instr.block.label} ends all the calls at once, so it combines its value with ${accumulator.name}.`,
    "tail-call": ({ call }) =>
      `Nothing is left to do after ${showCall(call)}, so it becomes a tail call: the callee takes over this frame, and returns straight to our caller.`,
  },
  tally: { "tail-loop": "calls turned into loops", "tail-call": "calls turned into jumps" },
};

export const tailcallPass: IrPass = {
  name: "tailcall",
  summary: "turn a function's last call into a loop or a jump",
  about:
    "When nothing is left to do after a call, the caller's frame is no longer needed. A call of the function itself becomes a loop, even in return n * f(n - 1), where an accumulator does the multiplications beforehand. Any other such call becomes a jump to its callee.",
  paper: 'Steele, Debunking the "Expensive Procedure Call" Myth',
  optional: true,
  guides: [tailCallGuide],
  ...onIr((edit) => guided(tailCallGuide, eliminateTailCalls(edit))),
};
