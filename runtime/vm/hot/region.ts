// Compiles the operations around a hot spot, those of its callees included, to one JavaScript function. The function
// works on the same state as the inner loop, so control may pass between the two before any operation.
import { BREAK_BIT, type Bytecode, WEIGHT_SHIFT } from "../bytecode.ts";
import { multiplyHigh } from "../inner-loop.ts";
import type { Vm } from "../vm.ts";
import { type Template, Templates } from "./templates.ts";

export interface HotRegion {
  /** The operations at which it can be entered. */
  readonly entries: readonly number[];
  /** Runs until control leaves the region, or an operation is too heavy for the fuel or needs the slow path. */
  readonly run: (vm: Vm, fuel: number) => void;
}

/** V8 does not optimize a function that is much longer. */
const MAX_CHARACTERS = 36_000;
/** What surrounds each operation's own text. */
const OVERHEAD_CHARACTERS = 60;

export function compileRegion(program: Bytecode, hotPc: number): HotRegion {
  const operations = operationsNear(program, hotPc);
  const targets = [...operations.values()].flatMap((operation) => (operation.transfers ? operation.successors : []));
  const entries = [...new Set([hotPc, ...targets])].filter((pc) => operations.has(pc));
  // Labels are dense, so that the `switch` becomes a jump table. 0 is for every other operation.
  const labels = new Int16Array(program.code.length);
  for (const [k, pc] of entries.entries()) labels[pc] = k + 1;

  const leaveAt = (pc: number): string => `pc = ${pc}; break running;`;
  const goTo = (pc: number): string => (labels[pc] > 0 ? `label = ${labels[pc]}; continue;` : leaveAt(pc));
  const body = [...operations]
    .sort(([a], [b]) => a - b)
    .map(([pc, { successors, unless, text, transfers }]) => {
      const weight = (program.code[pc] & ~BREAK_BIT) >> WEIGHT_SHIFT;
      const obstacles = [...(weight > 0 ? [`fuel < ${weight}`] : []), ...(unless ? [unless] : [])];
      return [
        labels[pc] > 0 ? `case ${labels[pc]}:` : "",
        obstacles.length > 0 ? `if (${obstacles.join(" || ")}) { ${leaveAt(pc)} }` : "",
        weight > 0 ? `fuel = fuel - ${weight} | 0;` : "",
        text(goTo),
        transfers || operations.has(successors[0]) ? "" : leaveAt(successors[0]),
      ].join(" ");
    });
  const make = new Function("code", "labels", "multiplyHigh", functionAround(body.join("\n")));
  return { entries, run: make(program.code, labels, multiplyHigh) };
}

/** Breadth first, by runs of straight-line code, so the loop around the hot spot comes before what follows it. */
function operationsNear(program: Bytecode, hotPc: number): Map<number, Template> {
  const templates = new Templates(program);
  const operations = new Map<number, Template>();
  const starts = [hotPc];
  let room = MAX_CHARACTERS;
  for (let pc of starts) {
    for (let operation = templates.at(pc); operation && !operations.has(pc); operation = templates.at(pc)) {
      room -= OVERHEAD_CHARACTERS + operation.text(String).length + (operation.unless?.length ?? 0);
      if (room < 0) return operations;
      operations.set(pc, operation);
      if (operation.transfers) starts.push(...operation.successors);
      else [pc] = operation.successors;
    }
  }
  return operations;
}

function functionAround(cases: string): string {
  return `"use strict";
    return function hotRegion(vm, given) {
      const cells = vm.cells.halves, wide = vm.cells.wide;
      const heap = vm.memory.heap.words.wide, stack = vm.memory.stack.wide;
      const heapTop = vm.memory.heap.top | 0, lastFrame = cells.length - vm.frameRoom | 0;
      let pc = vm.pc | 0, frame = vm.frame | 0, fuel = given | 0, label = labels[pc], loads = 0, stores = 0, word = 0;
      running: for (;;) {
        switch (label) {
          ${cases}
          default: break running;
        }
      }
      vm.leaveLoop(pc, frame, given - fuel, loads, stores);
    };`;
}
