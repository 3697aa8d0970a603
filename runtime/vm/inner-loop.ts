// The inner loop. It is one function over typed arrays, which allocates nothing, because that is
// what a JavaScript engine compiles well. It handles only the usual case of each operation, and returns at any other.
import * as bytecode from "./bytecode.ts";
import type { Vm } from "./vm.ts";

type Op = bytecode.Op;

// Copied, because a bundler or test runner may turn each use of an import into a call.
const { indexOf, MAX_CALL_DEPTH: MAX_DEPTH, OPCODE_MASK, WEIGHT_SHIFT } = bytecode;
const { heap: HEAP, stack: STACK, routines: ROUTINES } = bytecode.Region;
const { returnPc: RETURN_PC, caller: CALLER, site: SITE, depth: DEPTH, size: HEADER } = bytecode.FrameHeader;

/** Runs until the operation at `vm.pc` weighs more than is left of `given`, or needs the slow path. */
export function runInnerLoop(vm: Vm, given: number): void {
  const { code } = vm.program;
  const { entries, paramCounts } = vm;
  const { halves: cells, wide } = vm.cells;
  const heap = vm.memory.heap.words.wide;
  const stack = vm.memory.stack.wide;
  const heapTop = vm.memory.heap.top | 0;
  const readOnly = vm.memory.readOnlyWords | 0;
  const lastFrame = (cells.length - vm.frameRoom) | 0;
  let pc = vm.pc | 0;
  let frame = vm.frame | 0;
  let fuel = given | 0;
  let loads = 0;
  let stores = 0;

  running: for (;;) {
    const first = code[pc];
    const fuelAfter = (fuel - (first >> WEIGHT_SHIFT)) | 0;
    if (fuelAfter < 0) break;
    // Most operations name three cells. For the others, these are harmless numbers.
    const a = indexOf(code[pc + 1], frame);
    const b = indexOf(code[pc + 2], frame);
    const c = indexOf(code[pc + 3], frame);

    // Only literal cases become a jump table.
    switch (first & OPCODE_MASK) {
      case 0 satisfies Op["copy"]:
        wide[a >> 1] = wide[b >> 1];
        pc += 3;
        break;
      case 1 satisfies Op["add"]:
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] + wide[c >> 1]);
        pc += 4;
        break;
      case 2 satisfies Op["sub"]:
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] - wide[c >> 1]);
        pc += 4;
        break;
      case 3 satisfies Op["mul"]:
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] * wide[c >> 1]);
        pc += 4;
        break;
      case 4 satisfies Op["mulh"]:
        multiplyHigh(cells, a, b, c);
        pc += 4;
        break;
      case 5 satisfies Op["div"]:
        if ((cells[c] | cells[c + 1]) === 0 || (cells[c] & cells[c + 1]) === -1) break running;
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] / wide[c >> 1]);
        pc += 4;
        break;
      case 6 satisfies Op["rem"]:
        if ((cells[c] | cells[c + 1]) === 0 || (cells[c] & cells[c + 1]) === -1) break running;
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] % wide[c >> 1]);
        pc += 4;
        break;
      case 7 satisfies Op["and"]:
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] & wide[c >> 1]);
        pc += 4;
        break;
      case 8 satisfies Op["or"]:
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] | wide[c >> 1]);
        pc += 4;
        break;
      case 9 satisfies Op["xor"]:
        wide[a >> 1] = BigInt.asIntN(64, wide[b >> 1] ^ wide[c >> 1]);
        pc += 4;
        break;
      // JavaScript takes the count of a shift modulo 32, so `~count` shifts by 31 - count.
      case 10 satisfies Op["shl"]: {
        const low = cells[b];
        const count = cells[c];
        cells[a + 1] = count & 32 ? low << count : (cells[b + 1] << count) | ((low >>> 1) >>> ~count);
        cells[a] = count & 32 ? 0 : low << count;
        pc += 4;
        break;
      }
      case 11 satisfies Op["shr"]: {
        const high = cells[b + 1];
        const count = cells[c];
        cells[a] = count & 32 ? (high >>> count) | 0 : (cells[b] >>> count) | ((high << 1) << ~count);
        cells[a + 1] = count & 32 ? 0 : (high >>> count) | 0;
        pc += 4;
        break;
      }
      case 12 satisfies Op["sar"]: {
        const high = cells[b + 1];
        const count = cells[c];
        cells[a] = count & 32 ? high >> count : (cells[b] >>> count) | ((high << 1) << ~count);
        cells[a + 1] = count & 32 ? high >> 31 : high >> count;
        pc += 4;
        break;
      }
      case 13 satisfies Op["eq"]:
        wide[a >> 1] = wide[b >> 1] === wide[c >> 1] ? 1n : 0n;
        pc += 4;
        break;
      case 14 satisfies Op["ne"]:
        wide[a >> 1] = wide[b >> 1] === wide[c >> 1] ? 0n : 1n;
        pc += 4;
        break;
      case 15 satisfies Op["lt"]:
        wide[a >> 1] = wide[b >> 1] < wide[c >> 1] ? 1n : 0n;
        pc += 4;
        break;
      case 16 satisfies Op["le"]:
        wide[a >> 1] = wide[b >> 1] <= wide[c >> 1] ? 1n : 0n;
        pc += 4;
        break;
      case 17 satisfies Op["ult"]:
        wide[a >> 1] = isBelow(cells, b, c) ? 1n : 0n;
        pc += 4;
        break;
      case 18 satisfies Op["ule"]:
        wide[a >> 1] = isBelow(cells, c, b) ? 0n : 1n;
        pc += 4;
        break;
      case 19 satisfies Op["select"]:
        wide[a >> 1] = wide[((cells[b] | cells[b + 1]) !== 0 ? c : indexOf(code[pc + 4], frame)) >> 1];
        pc += 5;
        break;
      case 20 satisfies Op["load"]: {
        const base = cells[b];
        const index = cells[c];
        const word = ((base >>> 3) + index + code[pc + 4]) | 0;
        const unusual = (cells[b + 1] ^ HEAP) | (base & 7) | cells[c + 1] | (index >> 30);
        if (unusual !== 0 || word < 0 || word >= heapTop) break running;
        wide[a >> 1] = heap[word];
        loads = (loads + 1) | 0;
        pc += 5;
        break;
      }
      case 21 satisfies Op["store"]: {
        const base = cells[b];
        const index = cells[c];
        const word = ((base >>> 3) + index + code[pc + 4]) | 0;
        const unusual = (cells[b + 1] ^ HEAP) | (base & 7) | cells[c + 1] | (index >> 30);
        if (unusual !== 0 || word < readOnly || word >= heapTop) break running;
        heap[word] = wide[a >> 1];
        stores = (stores + 1) | 0;
        pc += 5;
        break;
      }
      case 22 satisfies Op["loadStack"]: {
        const at = ((~cells[b] >>> 3) - code[pc + 3]) | 0;
        if (cells[b + 1] !== STACK || cells[b] & 7 || at < 0 || at >= stack.length) break running;
        wide[a >> 1] = stack[at];
        loads = (loads + code[pc + 4]) | 0;
        pc += 5;
        break;
      }
      case 23 satisfies Op["storeStack"]: {
        const at = ((~cells[b] >>> 3) - code[pc + 3]) | 0;
        if (cells[b + 1] !== STACK || cells[b] & 7 || at < 0 || at >= stack.length) break running;
        stack[at] = wide[a >> 1];
        stores = (stores + code[pc + 4]) | 0;
        pc += 5;
        break;
      }
      case 24 satisfies Op["check"]:
        if (!isBelow(cells, a, b)) break running;
        pc += 3;
        break;
      case 25 satisfies Op["checkSize"]:
        if (cells[a + 1] < 0) break running;
        pc += 2;
        break;
      case 26 satisfies Op["branchEq"]:
        pc = wide[a >> 1] === wide[b >> 1] ? c : code[pc + 4];
        break;
      case 27 satisfies Op["branchLt"]:
        pc = wide[a >> 1] < wide[b >> 1] ? c : code[pc + 4];
        break;
      case 28 satisfies Op["branchUlt"]:
        pc = isBelow(cells, a, b) ? c : code[pc + 4];
        break;
      case 29 satisfies Op["jump"]:
        for (let at = pc + 3, end = at + 2 * b; at < end; at += 2) {
          wide[indexOf(code[at], frame) >> 1] = wide[indexOf(code[at + 1], frame) >> 1];
        }
        pc = a;
        break;
      case 30 satisfies Op["call"]:
      case 31 satisfies Op["tailCall"]: {
        const routine = cells[a];
        const next = frame + b;
        const depth = cells[frame + DEPTH];
        if (cells[a + 1] !== ROUTINES || routine < 0 || routine >= entries.length) break running;
        if (c < paramCounts[routine] || next > lastFrame || depth >= MAX_DEPTH) break running;
        for (let k = 0; k < c; k++) wide[((next + HEADER) >> 1) + k] = wide[indexOf(code[pc + 4 + k], frame) >> 1];
        if ((first & OPCODE_MASK) === (30 satisfies Op["call"])) {
          cells[next + RETURN_PC] = pc + 5 + c;
          cells[next + CALLER] = frame;
          cells[next + DEPTH] = depth + 1;
          frame = next;
        } else {
          for (let k = 0; k < c; k++) wide[((frame + HEADER) >> 1) + k] = wide[((next + HEADER) >> 1) + k];
        }
        cells[frame + SITE] = pc;
        pc = entries[routine];
        break;
      }
      case 32 satisfies Op["return"]:
        pc = cells[frame + RETURN_PC];
        frame = cells[frame + CALLER];
        wide[indexOf(code[pc - 1], frame) >> 1] = wide[a >> 1];
        break;
      case 33 satisfies Op["fill"]:
        for (let k = 0; k < c; k++) wide[(a >> 1) + k] = wide[b >> 1];
        pc += 4;
        break;
      default:
        break running;
    }
    fuel = fuelAfter;
  }

  vm.leaveLoop(pc, frame, given - fuel, loads, stores);
}

/** Compares without sign. */
function isBelow(cells: Int32Array, left: number, right: number): boolean {
  const leftHigh = cells[left + 1];
  const rightHigh = cells[right + 1];
  return leftHigh === rightHigh ? cells[left] >>> 0 < cells[right] >>> 0 : leftHigh >>> 0 < rightHigh >>> 0;
}

/** Long multiplication with 32-bit digits, because a BigInt of 128 bits would be allocated. */
export function multiplyHigh(cells: Int32Array, to: number, left: number, right: number): void {
  const a0 = cells[left] >>> 0;
  const a1 = cells[left + 1];
  const b0 = cells[right] >>> 0;
  const b1 = cells[right + 1];
  const second = highDigit(a0, b0) + (Math.imul(a0, b1) >>> 0) + (Math.imul(a1, b0) >>> 0);
  const third = Math.floor(second / 2 ** 32) + highDigit(a0, b1) + highDigit(a1, b0) + (Math.imul(a1, b1) >>> 0);
  cells[to] = third;
  cells[to + 1] = Math.floor(third / 2 ** 32) + highDigit(a1, b1);
}

/** The product is inexact as a double, but by far less than a unit of its high digit. */
function highDigit(a: number, b: number): number {
  return Math.floor((a * b - (Math.imul(a, b) >>> 0)) / 2 ** 32 + 0.5);
}
