// The JavaScript that one operation becomes in a hot region. Only numbers are put into the text. Each template does
// what the inner loop does, and bails out in the same cases. `region.ts` declares the variables that they use.
import {
  addressIn,
  type Bytecode,
  type Cell,
  FrameHeader,
  MAX_CALL_DEPTH,
  OPCODE_MASK,
  Op,
  Region,
} from "../bytecode.ts";

export interface Template {
  /** Where control may go next, directly or by way of a call. */
  readonly successors: readonly number[];
  /** When the operation must be left to the slow path. */
  readonly unless?: string;
  /** `goTo` gives the statement that continues at a successor. Without `transfers`, the first one follows. */
  readonly text: (goTo: (pc: number) => string) => string;
  readonly transfers?: true;
}

const ARITHMETIC = new Map<number, string>([
  [Op.add, "+"],
  [Op.sub, "-"],
  [Op.mul, "*"],
  [Op.div, "/"],
  [Op.rem, "%"],
  [Op.and, "&"],
  [Op.or, "|"],
  [Op.xor, "^"],
]);

export class Templates {
  constructor(private readonly program: Bytecode) {}

  /** Null for an operation that only the inner loop or the slow path performs. */
  at(pc: number): Template | null {
    const [first, a, b, c, d] = this.program.code.subarray(pc, pc + 5);
    const opcode = first & OPCODE_MASK;
    const simple = (length: number, text: string, unless?: string): Template => ({
      successors: [pc + length],
      text: () => text,
      unless,
    });
    const test = this.test(opcode, b, c);
    if (test) return simple(4, this.set(a, `${test} ? 1n : 0n`));
    const result = this.arithmetic(opcode, b, c);
    if (result) {
      const divides = opcode === Op.div || opcode === Op.rem;
      const unless = divides ? `${this.word(c)} === 0n || ${this.word(c)} === -1n` : undefined;
      return simple(4, this.set(a, `BigInt.asIntN(64, ${result})`), unless);
    }
    switch (opcode) {
      case Op.copy:
        return simple(3, a === b ? "" : this.set(a, this.word(b)));
      case Op.mulh:
        return simple(4, `multiplyHigh(cells, ${this.index(a)}, ${this.index(b)}, ${this.index(c)});`);
      case Op.select:
        return simple(5, `if (${this.word(b)} !== 0n) ${this.set(a, this.word(c))} else ${this.set(a, this.word(d))}`);
      case Op.load:
        return simple(5, `${this.set(a, "heap[word]")} loads++;`, this.offHeap(b, c, d, 0));
      case Op.store:
        return simple(5, `heap[word] = ${this.word(a)}; stores++;`, this.offHeap(b, c, d, this.program.readOnlyWords));
      case Op.loadStack:
        return simple(5, `${this.set(a, "stack[word]")} loads += ${d};`, this.offStack(b, c));
      case Op.storeStack:
        return simple(5, `stack[word] = ${this.word(a)}; stores += ${d};`, this.offStack(b, c));
      case Op.check:
        return simple(3, "", `!${this.below(a, b)}`);
      case Op.checkSize:
        return simple(2, "", `${this.high(a)} < 0`);
      case Op.branchEq:
        return branch(`${this.word(a)} === ${this.word(b)}`, c, d);
      case Op.branchLt:
        return branch(`${this.word(a)} < ${this.word(b)}`, c, d);
      case Op.branchUlt:
        return branch(this.below(a, b), c, d);
      case Op.jump:
        return this.jump(a, this.program.code.subarray(pc + 3, pc + 3 + 2 * b));
      case Op.call:
      case Op.tailCall:
        return this.call(pc, opcode === Op.tailCall);
      case Op.return:
        return this.return(a);
      default:
        return null;
    }
  }

  private arithmetic(opcode: number, left: Cell, right: Cell): string | null {
    const sign = ARITHMETIC.get(opcode);
    if (sign) return `${this.word(left)} ${sign} ${this.word(right)}`;
    // Only a shift by a constant is done without allocating.
    const count = this.program.constants.get(right);
    if (count === undefined) return null;
    if (opcode === Op.shl) return `${this.word(left)} << ${count & 63n}n`;
    if (opcode === Op.sar) return `${this.word(left)} >> ${count & 63n}n`;
    return opcode === Op.shr ? `BigInt.asUintN(64, ${this.word(left)}) >> ${count & 63n}n` : null;
  }

  private test(opcode: number, left: Cell, right: Cell): string | null {
    if (opcode === Op.ult) return this.below(left, right);
    if (opcode === Op.ule) return `!${this.below(right, left)}`;
    const sign = { [Op.eq]: "===", [Op.ne]: "!==", [Op.lt]: "<", [Op.le]: "<=" }[opcode];
    return sign ? `${this.word(left)} ${sign} ${this.word(right)}` : null;
  }

  private below(left: Cell, right: Cell): string {
    const [leftHigh, rightHigh] = [this.high(left), this.high(right)];
    const byLows = `${this.low(left)} >>> 0 < ${this.low(right)} >>> 0`;
    return `(${leftHigh} === ${rightHigh} ? ${byLows} : ${leftHigh} >>> 0 < ${rightHigh} >>> 0)`;
  }

  /** These two conditions also set `word`. */
  private offHeap(base: Cell, index: Cell, words: number, lowest: number): string {
    const odd = `${this.high(base)} ^ ${Region.heap} | ${this.low(base)} & 7 | ${this.high(index)} | ${this.low(index)} >> 30`;
    const word = `(${this.low(base)} >>> 3) + ${this.low(index)} + ${words} | 0`;
    return `(${odd}) !== 0 || (word = ${word}) < ${lowest} || word >= heapTop`;
  }

  private offStack(base: Cell, words: number): string {
    const odd = `${this.high(base)} ^ ${Region.stack} | ${this.low(base)} & 7`;
    return `(${odd}) !== 0 || (word = (~${this.low(base)} >>> 3) - (${words}) | 0) < 0 || word >= stack.length`;
  }

  private jump(target: number, moves: Int32Array): Template {
    let text = "";
    for (let k = 0; k < moves.length; k += 2) text += this.set(moves[k], this.word(moves[k + 1]));
    return { successors: [target], transfers: true, text: (goTo) => text + goTo(target) };
  }

  private call(pc: number, isTail: boolean): Template | null {
    const { code, constants, routines } = this.program;
    const [calleeCell, size, count] = code.subarray(pc + 1, pc + 4);
    const callee = routines[Number((constants.get(calleeCell) ?? 0n) - addressIn(Region.routines, 0))];
    if (!callee || count < callee.paramCount) return null;

    const returnPc = pc + 5 + count;
    const parameter = (start: number, k: number): string =>
      `wide[(frame >> 1) + ${(start + FrameHeader.size) / 2 + k}]`;
    const args = [...code.subarray(pc + 4, pc + 4 + count)];
    const passing = args.map((arg, k) => `${parameter(size, k)} = ${this.word(arg)};`).join("");
    const entering = isTail
      ? args.map((_, k) => `${parameter(0, k)} = ${parameter(size, k)};`).join("")
      : `cells[frame + ${size + FrameHeader.returnPc}] = ${returnPc};
         cells[frame + ${size + FrameHeader.caller}] = frame;
         cells[frame + ${size + FrameHeader.depth}] = cells[frame + ${FrameHeader.depth}] + 1;
         frame = frame + ${size} | 0;`;
    return {
      successors: isTail ? [callee.entry] : [callee.entry, returnPc],
      transfers: true,
      unless: `frame + ${size} > lastFrame || cells[frame + ${FrameHeader.depth}] >= ${MAX_CALL_DEPTH}`,
      text: (goTo) => `${passing} ${entering} cells[frame + ${FrameHeader.site}] = ${pc}; ${goTo(callee.entry)}`,
    };
  }

  private return(result: Cell): Template {
    const text = `
      pc = cells[frame + ${FrameHeader.returnPc}];
      word = code[pc - 1];
      wide[(word < 0 ? (word & 0x7fffffff) + cells[frame + ${FrameHeader.caller}] : word) >> 1] = ${this.word(result)};
      frame = cells[frame + ${FrameHeader.caller}];
      label = labels[pc];
      continue;`;
    return { successors: [], transfers: true, text: () => text };
  }

  private index(cell: Cell): string {
    return cell < 0 ? `frame + ${cell & 0x7fffffff}` : String(cell);
  }

  private place(cell: Cell): string {
    return cell < 0 ? `wide[(frame >> 1) + ${(cell & 0x7fffffff) / 2}]` : `wide[${cell / 2}]`;
  }

  private set(cell: Cell, value: string): string {
    return `${this.place(cell)} = ${value};`;
  }

  private word(cell: Cell): string {
    const value = this.program.constants.get(cell);
    return value === undefined ? this.place(cell) : `(${value}n)`;
  }

  private low(cell: Cell): string {
    const value = this.program.constants.get(cell);
    return value === undefined ? `cells[${this.index(cell)}]` : `(${BigInt.asIntN(32, value)})`;
  }

  private high(cell: Cell): string {
    const value = this.program.constants.get(cell);
    return value === undefined ? `cells[${this.index(cell + 1)}]` : `(${value >> 32n})`;
  }
}

function branch(condition: string, yes: number, no: number): Template {
  return { successors: [yes, no], transfers: true, text: (goTo) => `if (${condition}) { ${goTo(yes)} } ${goTo(no)}` };
}
