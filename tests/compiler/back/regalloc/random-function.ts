// Random machine functions in SSA form, with every kind of constraint, on graphs that need not be reducible.

import { Random } from "../../../../compiler/core/random.ts";
import { NO_SPAN } from "../../../../compiler/core/source.ts";
import { dominatorsOf } from "../../../../compiler/graph/dominators.ts";
import { Names } from "../../../../compiler/ir/names.ts";
import { constant } from "../../../../compiler/ir/operand.ts";
import {
  ANYWHERE,
  def,
  emptyMachineBlock,
  fixed,
  IN_REGISTER,
  instruction,
  JUMP,
  loadConstant,
  move,
  tiedTo,
  use,
} from "../../../../compiler/machine/build.ts";

const REGISTERS = Array.from({ length: 12 }, (_, register) => register);
const CALLER_SAVED = REGISTERS.slice(0, 8);

export const TOY_TARGET = {
  name: "toy",
  registerNames: [...REGISTERS.map((register) => `r${register}`), "sp"],
  allocatable: REGISTERS,
  stackPointer: 12,
  convention: { calleeSaved: REGISTERS.slice(8) },
};

function randomGraph(names, count, random) {
  const blocks = Array.from({ length: count }, () => emptyMachineBlock(names.blockCount++, names.label("b")));
  const link = (from, to) => {
    if (from.succs.length === 2 || from.succs.includes(to) || to === blocks[0]) return;
    from.succs.push(to);
    to.preds.push(from);
  };
  for (let at = 1; at < count; at++) {
    link(random.pick(blocks.slice(Math.max(0, at - 2), at).filter(({ succs }) => succs.length < 2)), blocks[at]);
  }
  for (const [at, block] of blocks.entries()) {
    if (block.succs.length === 0 ? random.below(8) > 0 : random.below(2) === 0)
      link(block, blocks[at + random.below(8) - 4] ?? block);
  }
  return blocks;
}

/** `old()` is some value that is available, and `fresh()` a new one. */
function randomDraft(random, old, fresh) {
  const op = (opcode, operands, clobbers = []) => ({ opcode, operands, args: [], clobbers });
  const timing = () => (random.below(4) === 0 ? "late" : "early");
  const either = () => random.pick([IN_REGISTER, ANYWHERE]);
  return random.pick([
    () => loadConstant(def(fresh(), either()), constant(random.below(5))),
    () => move(def(fresh(), either()), use(old(), either())),
    () => op("add", [def(fresh(), tiedTo(1)), use(old()), use(old(), either())]),
    () => op("add", [def(fresh(), tiedTo(1)), use(old()), use(old(), either())]),
    () => op("lea", [def(fresh()), use(old(), IN_REGISTER, timing()), use(old(), either(), timing())]),
    () => op("store", [use(old()), use(old()), use(old(), either())]),
    () => op("select", [def(fresh(), tiedTo(1)), use(old()), use(old()), use(old()), use(old(), either())]),
    () =>
      op(
        "odd",
        [def(fresh(), either(), random.pick(["early", "late"])), use(old(), IN_REGISTER, timing())],
        random.some(REGISTERS, random.below(3)),
      ),
    () =>
      op("pair", [
        def(fresh(), tiedTo(2), random.pick(["early", "late"])),
        def(fresh()),
        use(old()),
        use(old(), either(), timing()),
      ]),
    () => op("divide", [def(fresh(), fixed(0)), use(old(), fixed(0)), use(old(), either(), "late")], [2]),
    () => op("shift", [def(fresh(), tiedTo(1)), use(old()), use(old(), fixed(1), timing())]),
    () => op("early", [def(fresh(), fixed(random.pick(REGISTERS)), "early"), use(old())]),
    () => {
      const results = random.some(CALLER_SAVED, random.below(3)).map((register) => def(fresh(), fixed(register)));
      const args = random.some(CALLER_SAVED, random.below(6)).map((register) => use(old(), fixed(register)));
      return op("call", [...results, ...args, ...(random.below(3) === 0 ? [use(old(), either())] : [])], CALLER_SAVED);
    },
  ])();
}

export function randomFunction(seed, blockCount = 1 + (seed % 12)) {
  const random = new Random(seed);
  const names = new Names();
  const words = { incoming: 0, outgoing: 0, results: 0, slots: 0 };
  const blocks = randomGraph(names, blockCount, random);
  const fn = { name: `f${seed}`, span: NO_SPAN, names, blocks, phase: "ssa", words, intervals: null, frame: null };
  const dominators = dominatorsOf(fn);
  const atEnd = new Map();
  const reach = 2 + random.below(24);

  for (const block of dominators.preorder) {
    let available = atEnd.get(dominators.idom(block)) ?? [];
    const made = [];
    const old = () => random.pick(available);
    const fresh = () => made[made.push(names.temporary()) - 1];
    const add = (draft) => {
      if (draft) block.instrs.push(instruction(fn, draft, NO_SPAN));
      available = available.concat(made.splice(0)).slice(-reach);
    };
    const plain = (opcode, operands) => add({ opcode, operands, args: [], clobbers: [] });
    if (block === blocks[0])
      plain(
        "entry",
        random.some(CALLER_SAVED, 1 + random.below(4)).map((register) => def(fresh(), fixed(register))),
      );
    else
      block.phis = Array.from({ length: random.below(5) }, () => ({
        id: names.instrCount++,
        span: NO_SPAN,
        result: fresh(),
        args: [],
      }));
    add(null);
    for (let left = random.below(8); left > 0; left--) add(randomDraft(random, old, fresh));
    if (block.succs.length === 0) plain("return", [use(old(), fixed(0)), use(old(), fixed(2))]);
    else if (block.succs.length === 1) add(JUMP);
    else plain("branch", [use(old()), use(old(), random.pick([IN_REGISTER, ANYWHERE]))]);
    atEnd.set(block, available);
  }
  for (const { phis, preds } of blocks) {
    for (const phi of phis)
      phi.args = preds.map((pred) =>
        random.below(6) === 0 ? constant(random.below(5)) : random.pick(atEnd.get(pred)),
      );
  }
  return fn;
}

/**
 * Runs a function of any phase, with a hash for each opcode's meaning, and lists what its instructions read.
 * It shares nothing with the checker, and it sees the code as it is after the rewrite.
 */
export function traceOf(fn, length = 150) {
  const store = new Map();
  const keyOf = ({ location, value }) => (location ? JSON.stringify(location) : value);
  const trace = [];
  let hash = 1;
  const mix = (number) => {
    hash = (Math.imul(hash ^ number, 0x2c1b3c6d) >>> 7) + 11;
    return hash;
  };
  for (let block = fn.blocks[0], jumps = 0; block && trace.length < length && jumps < 1000; jumps++) {
    for (const { id, opcode, operands, args, clobbers } of block.instrs) {
      const read = operands.filter(({ role }) => role === "use").map((operand) => store.get(keyOf(operand)));
      if (opcode === "move" || opcode === "const")
        store.set(keyOf(operands[0]), opcode === "move" ? read[0] : Number(args[0].value));
      else if (opcode !== "jump") {
        trace.push(`${opcode} ${read}`);
        for (const number of [id, ...read]) mix(number);
        for (const register of clobbers) store.delete(keyOf({ location: { kind: "register", register } }));
        for (const operand of operands) if (operand.role === "def") store.set(keyOf(operand), mix(id));
      }
    }
    const next = block.succs[hash % block.succs.length];
    const edge = next?.preds.indexOf(block);
    const arriving = next?.phis.map(({ args }) =>
      args[edge].kind === "const" ? Number(args[edge].value) : store.get(args[edge]),
    );
    for (const [at, { result }] of next?.phis.entries() ?? []) store.set(result, arriving[at]);
    block = next;
  }
  return trace.slice(0, length);
}
