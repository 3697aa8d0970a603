// What the inner loop leaves undone: rare operations, unusual addresses, and everything that ends a run.
import { present } from "../../compiler/core/invariant.ts";
import { type BinaryOp, fold } from "../../compiler/ir/operators.ts";
import { addressIn, FrameHeader, MAX_CALL_DEPTH, OPCODE_MASK, Op, parameterCell, Region, siteAt } from "./bytecode.ts";
import { crash, TRAPS, trap } from "./end.ts";
import { checkData, heapAddress, wild } from "./memory.ts";
import type { Vm } from "./vm.ts";

/** Performs the operation at `vm.pc`, and gives its length; or makes room for it, and gives 0. */
export function runSlowPath(vm: Vm): number {
  const opcode = field(vm, 0) & OPCODE_MASK;
  switch (opcode) {
    case Op.div:
      return divide(vm, "div");
    case Op.rem:
      return divide(vm, "rem");
    case Op.udiv:
      return divide(vm, "udiv");
    case Op.urem:
      return divide(vm, "urem");
    case Op.load:
      return load(vm, operand(vm, 3) + BigInt(field(vm, 4)), 1);
    case Op.loadStack:
      return load(vm, BigInt(field(vm, 3)), field(vm, 4));
    case Op.store:
      return store(vm, operand(vm, 3) + BigInt(field(vm, 4)), 1);
    case Op.storeStack:
      return store(vm, BigInt(field(vm, 3)), field(vm, 4));
    case Op.check:
      return trap(TRAPS.bounds, { index: operand(vm, 1), length: operand(vm, 2) });
    case Op.checkSize:
      return trap(TRAPS.bounds, { size: operand(vm, 1) });
    case Op.call:
    case Op.tailCall:
      return prepareCall(vm);
    case Op.newArray:
      vm.write(field(vm, 1), heapAddress(vm.memory.newArray(Number(operand(vm, 2)), field(vm, 3) !== 0)));
      return 4;
    case Op.newObject:
      vm.write(field(vm, 1), vm.memory.allocate(operand(vm, 2), true));
      return 3;
    case Op.nullTrap:
      return trap(TRAPS.null);
    case Op.checkData:
      checkData(vm.program.globals, operand(vm, 1), field(vm, 2) !== 0);
      return 3;
    case Op.library:
      return callLibrary(vm);
    case Op.crash:
      return crash(vm.program.messages[field(vm, 1)]);
    case Op.halt:
      vm.end = { kind: "exit" };
      return 0;
    default:
      throw new Error(`the inner loop left opcode ${opcode} undone`);
  }
}

function field(vm: Vm, position: number): number {
  return vm.program.code[vm.pc + position];
}

function operand(vm: Vm, position: number): bigint {
  return vm.read(field(vm, position));
}

function divide(vm: Vm, op: BinaryOp): number {
  vm.write(field(vm, 1), fold(op, operand(vm, 2), operand(vm, 3)) ?? trap(TRAPS.division));
  return 4;
}

function load(vm: Vm, words: bigint, counted: number): number {
  vm.loads += counted;
  vm.write(field(vm, 1), vm.memory.load(BigInt.asIntN(64, operand(vm, 2) + 8n * words)));
  return 5;
}

function store(vm: Vm, words: bigint, counted: number): number {
  vm.stores += counted;
  vm.memory.store(BigInt.asIntN(64, operand(vm, 2) + 8n * words), operand(vm, 1));
  return 5;
}

function prepareCall(vm: Vm): number {
  const address = operand(vm, 1);
  const callee = vm.program.routines[Number(address - addressIn(Region.routines, 0))] ?? wild("call to", address);
  const given = field(vm, 3);
  if (given < callee.paramCount) crash(`too few arguments for ${callee.name}: ${given} of ${callee.paramCount}`);
  if (vm.cells.halves[vm.frame + FrameHeader.depth] >= MAX_CALL_DEPTH) trap(TRAPS.stack);
  vm.cells.reserve((vm.frame + field(vm, 2) + vm.frameRoom) / 2);
  return 0;
}

function callLibrary(vm: Vm): number {
  const { paramCount, run } = present(siteAt(vm.program, vm.pc).routine.library, "library routine");
  const args: bigint[] = [];
  for (let k = 0; k < paramCount; k++) args.push(vm.read(parameterCell(k)));
  const results = run(vm, args);
  for (let k = 0; k < results.length; k++) vm.write(vm.program.resultCells[k], results[k]);
  return 1;
}
