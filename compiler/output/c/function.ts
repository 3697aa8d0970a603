// An SSA function in C: a variable for each value, a label for each block, and each φ as assignments on its edges.
// The edges are gotos, which C, unlike `while`, never assumes to reach an end.
import { inRows } from "../../back/emit/text.ts";
import { type Access, type Block, type BodyInstr, type Call, type InstrOf, instrsOf, phiArg } from "../../ir/ir.ts";
import { constant, type Operand, type Value } from "../../ir/operand.ts";
import { type BinaryOp, COMPARISONS, MIN_INT, OPERATORS } from "../../ir/operators.ts";
import { sameSignature, type TypedSignature, type ValueKind } from "../signatures.ts";
import { hasPositiveDivisor, TypedFunction } from "../typed-function.ts";

const NAMES_PER_LINE = 12;

export function integerLiteral(value: bigint): string {
  return value === MIN_INT ? `(${MIN_INT + 1n} - 1)` : String(value);
}

/** With `paramNames`, the head of a definition. */
export function declarator(
  name: string,
  { params, results }: TypedSignature,
  paramNames: readonly string[] = [],
): string {
  const list = params.map((kind, k) => `${kind} ${paramNames[k] ?? ""}`.trim());
  if (results.length > 1) return `word *${name}(${["word *results", ...list].join(", ")})`;
  return `${results[0] ?? "void"} ${name}(${list.join(", ") || "void"})`;
}

function binary(op: BinaryOp, a: string, b: string): string {
  const { sign } = OPERATORS[op];
  switch (op) {
    case "add":
    case "sub":
    case "mul":
    case "mulh":
    case "shl":
    case "shr":
    case "sar":
      return `${op.toUpperCase()}(${a}, ${b})`;
    case "div":
      return `quotient(${a}, ${b})`;
    case "rem":
      return `modulo(${a}, ${b})`;
    case "udiv":
    case "urem":
      return `(uword)${a} ${sign[0]} (uword)divisor(${b})`;
    default:
      return sign.endsWith("u") ? `(uword)${a} ${sign.slice(0, -1)} (uword)${b}` : `${a} ${sign} ${b}`;
  }
}

export class CFunction extends TypedFunction {
  private readonly jumpedTo = new Set<Block>();

  print(): string[] {
    const { fn } = this;
    const params = this.paramNames();
    const head = `${fn.exported ? "" : "static "}${declarator(this.module.nameOf(fn.name), this.signature, params)} {`;
    const bodies = fn.blocks.map((block, k) => [
      ...block.body.filter((instr) => this.isNeeded(instr)).map((instr) => this.statement(instr)),
      ...this.terminatorOf(block, fn.blocks[k + 1]),
    ]);
    const code = fn.blocks.flatMap((block, k) => [
      ...(this.jumpedTo.has(block) ? [`${this.namer.of(block)}:`] : []),
      ...bodies[k].map((line) => `  ${line}`),
    ]);
    return [head, ...this.variables("word"), ...this.variables("array"), ...code, "}"];
  }

  private variables(kind: ValueKind): string[] {
    const values = instrsOf(this.fn).flatMap((instr): readonly Value[] => instr.results);
    const names = values.filter((v) => this.isUsed(v) && this.kindOf(v) === kind).map((v) => this.namer.of(v));
    return inRows(names, NAMES_PER_LINE).map((row) => `  ${kind} ${row};`);
  }

  private as(kind: ValueKind, operand: Operand): string {
    if (operand.kind === "symbol") return `(${kind})&${this.module.nameOf(operand.name)}`;
    if (this.isGuard(operand)) return this.as(kind, constant(0));
    const text = operand.kind === "const" ? integerLiteral(operand.value) : this.namer.of(operand);
    return this.kindOf(operand) === kind ? text : `(${kind})${text}`;
  }

  private word(operand: Operand): string {
    return this.as("word", operand);
  }

  private assign(result: Value | undefined, expression: string): string {
    return result && this.isUsed(result) ? `${this.namer.of(result)} = ${expression};` : `(void)(${expression});`;
  }

  private statement(instr: BodyInstr): string {
    switch (instr.op) {
      case "check":
        return `check(${this.word(instr.args[0])}, ${this.word(instr.args[1])});`;
      case "checksize":
        return `check_size(${this.word(instr.args[0])});`;
      case "checknull":
        return `check_null(${this.as("array", instr.args[0])});`;
      case "store":
        return `${this.place(instr)} = ${this.as(this.kindAt(instr), instr.args[1])};`;
      case "call":
        return this.callStatement(instr);
      default:
        return this.assign(instr.results[0], this.expression(instr));
    }
  }

  private expression(
    instr: Exclude<BodyInstr, { op: "check" | "checknull" | "checksize" | "store" | "call" }>,
  ): string {
    const kind = this.kindOf(instr.results[0]);
    switch (instr.op) {
      case "assume":
        return "0";
      case "copy":
        return this.as(kind, instr.args[0]);
      case "select":
        return `${this.word(instr.args[0])} ? ${this.as(kind, instr.args[1])} : ${this.as(kind, instr.args[2])}`;
      case "length":
        return `LENGTH(${this.as("array", instr.args[0])})`;
      case "newarray": {
        const allocator = instr.cells === "int" || instr.cells === "bool" ? "allocate_flat" : "allocate";
        return `new_array(${allocator}, ${this.word(instr.args[0])})`;
      }
      case "newobject":
        return `allocate(${this.word(instr.args[0])})`;
      case "load":
        return this.place(instr);
      default: {
        const [a, b] = [this.word(instr.args[0]), this.word(instr.args[1])];
        const isPlain = (instr.op === "div" || instr.op === "rem") && hasPositiveDivisor(instr);
        return isPlain ? `${a} ${OPERATORS[instr.op].sign} ${b}` : binary(instr.op, a, b);
      }
    }
  }

  private place(access: Access): string {
    const variable = this.variableAt(access);
    if (variable) return this.module.nameOf(variable.name);
    const { base, index, offset } = this.cellOf(access);
    const array = this.as("array", base);
    if (access.alias === "any" || access.alias === "global") return `ANY(${array})`;
    const number = !index ? offset : offset === 0n ? this.word(index) : `ADD(${this.word(index)}, ${offset})`;
    return `${access.alias === "array" ? "ROW" : "INT"}(${array}, ${number})`;
  }

  /** `area` is where several results go. */
  private call(call: Call, area: string): string {
    const { signatures } = this.module;
    const signature = signatures.ofCall(call, this.fn);
    const [callee, ...args] = call.args;
    const target =
      callee.kind === "symbol" && signatures.isDirect(call, this.fn)
        ? this.module.nameOf(callee.name)
        : `((${declarator("(*)", signature)})${this.word(callee)})`;
    const passed = signature.params.map((kind, k) => this.as(kind, args[k] ?? constant(0)));
    return `${target}(${(signature.results.length > 1 ? [area, ...passed] : passed).join(", ")})`;
  }

  private callStatement(instr: InstrOf<"call">): string {
    const call = `${this.call(instr, "returned")};`;
    const taken = instr.results.flatMap((result, k) =>
      this.isUsed(result) ? [`${this.namer.of(result)} = ${instr.results.length > 1 ? `returned[${k}];` : call}`] : [],
    );
    if (instr.results.length <= 1) return taken[0] ?? call;
    return `{ ${[`word returned[${instr.results.length}];`, call, ...taken].join(" ")} }`;
  }

  private terminatorOf(block: Block, next: Block | undefined): string[] {
    const { terminator, succs } = block;
    const { results } = this.signature;
    switch (terminator.op) {
      case "jump":
        return this.edge(block, succs[0], next);
      case "branch": {
        const negated = succs[0] === next;
        const [taken, other] = negated ? succs.toReversed() : succs;
        const op = negated ? COMPARISONS[terminator.test].negated : terminator.test;
        const test = binary(op, this.word(terminator.args[0]), this.word(terminator.args[1]));
        const edge = this.edge(block, taken, undefined);
        return [
          `if (${test}) ${edge.length > 1 ? `{ ${edge.join(" ")} }` : edge[0]}`,
          ...this.edge(block, other, next),
        ];
      }
      case "return": {
        const values = terminator.args.map((arg, k) => this.as(results[k], arg));
        if (values.length <= 1) return [`${["return", ...values].join(" ")};`];
        return [...values.map((value, k) => `results[${k}] = ${value};`), "return results;"];
      }
      case "tailcall":
        return this.tailCall(terminator);
      case "unreachable":
        return ["__builtin_trap();"];
    }
  }

  private tailCall(instr: InstrOf<"tailcall">): string[] {
    const [own, callee] = [this.signature, this.module.signatures.ofCall(instr, this.fn)];
    const call = this.call(instr, "results");
    if (sameSignature(own, callee)) return [`TAIL return ${call};`];
    if (own.results.length === 0) return [`${call};`, "return;"];
    return [`return ${own.results[0] === callee.results[0] ? "" : `(${own.results[0]})`}${call};`];
  }

  private edge(from: Block, to: Block, next: Block | undefined): string[] {
    if (to === next) return this.copies(from, to);
    this.jumpedTo.add(to);
    return [...this.copies(from, to), `goto ${this.namer.of(to)};`];
  }

  /** The φs are parallel, so one that reads another's result takes a copy first. */
  private copies(from: Block, to: Block): string[] {
    const phis = to.phis.filter((phi) => this.isNeeded(phi) && phiArg(phi, from) !== phi.results[0]);
    const written = new Set<Operand>();
    const saves: string[] = [];
    const moves = phis.map((phi) => {
      const [[result], arg] = [phi.results, phiArg(phi, from)];
      const kind = this.kindOf(result);
      const saved = written.has(arg) ? this.namer.fresh(`next_${result.name}`) : null;
      if (saved) saves.push(`${kind} ${saved} = ${this.as(kind, arg)};`);
      written.add(result);
      return `${this.namer.of(result)} = ${saved ?? this.as(kind, arg)};`;
    });
    return saves.length > 0 ? [`{ ${[...saves, ...moves].join(" ")} }`] : moves;
  }
}
