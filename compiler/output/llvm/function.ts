// An SSA function in LLVM IR, block for block and φ for φ. Nothing is marked `nsw`, `inbounds` or `mustprogress`, so
// arithmetic wraps and an endless loop stays endless.
import { addTo } from "../../core/maps.ts";
import {
  type Access,
  type Block,
  type BodyInstr,
  type Call,
  type InstrOf,
  isMemberName,
  type Phi,
  phiArg,
} from "../../ir/ir.ts";
import { ALLOCATE } from "../../ir/library.ts";
import { constant, type Operand, type Value } from "../../ir/operand.ts";
import { type BinaryOp, type CompareOp, isComparison } from "../../ir/operators.ts";
import { sameSignature, type TypedSignature, type ValueKind } from "../signatures.ts";
import { hasPositiveDivisor, TypedFunction } from "../typed-function.ts";
import { ALIAS_TAGS, type Helper } from "./helpers.ts";
import type { LlvmModule } from "./module.ts";

export const TYPES: Readonly<Record<ValueKind, string>> = { word: "i64", array: "i64*" };
const SHIFTS = { shl: "shl", shr: "lshr", sar: "ashr" } as const;

export function identifier(name: string): string {
  return name.replace(/[^\w.]/g, "_").replace(/^(?=\d)/, "_");
}

function resultType({ results }: TypedSignature): string {
  return results.length > 1 ? "i64*" : results.length === 1 ? TYPES[results[0]] : "void";
}

/** With a name and `paramNames`, the head of a definition. */
export function functionType(signature: TypedSignature, name: string, paramNames: readonly string[] = []): string {
  const types = [...(signature.results.length > 1 ? ["i64*"] : []), ...signature.params.map((kind) => TYPES[kind])];
  return `${resultType(signature)} ${name}(${types.map((type, k) => `${type} ${paramNames[k] ?? ""}`.trim()).join(", ")})`;
}

export class LlvmFunction extends TypedFunction<LlvmModule> {
  private readonly incoming = new Map<Phi, string[]>();
  private lines: string[] = [];
  private temporaries = 0;
  /** The most results that a call takes through memory. */
  private returnedWords = 0;

  print(): string[] {
    const { fn } = this;
    const params = [...(fn.resultCount > 1 ? ["results"] : []), ...this.paramNames()].map((name) => `%${name}`);
    const head = functionType(this.signature, this.module.nameOf(fn.name), params);
    const bodies = fn.blocks.map((block) => this.body(block));
    if (this.returnedWords > 0) bodies[0].unshift(`%returned = alloca i64, i64 ${this.returnedWords}, align 8`);
    const code = fn.blocks.flatMap((block, k) => [
      `${this.namer.of(block)}:`,
      ...[...this.phis(block), ...bodies[k]].map((line) => `  ${line}`),
    ]);
    return [`define ${fn.exported ? "" : "internal "}${head} nounwind uwtable {`, ...code, "}"];
  }

  private phis(block: Block): string[] {
    return block.phis.flatMap((phi) => {
      const [[result], args] = [phi.results, this.incoming.get(phi)];
      return args ? [`${this.name(result)} = phi ${TYPES[this.kindOf(result)]} ${args.join(", ")}`] : [];
    });
  }

  private body(block: Block): string[] {
    this.lines = [];
    for (const instr of block.body) if (this.isNeeded(instr)) this.instruction(instr);
    for (const phi of block.succs.flatMap((succ) => succ.phis)) {
      if (!this.isNeeded(phi)) continue;
      const arg = this.as(this.kindOf(phi.results[0]), phiArg(phi, block));
      addTo(this.incoming, phi, `[ ${arg}, ${this.name(block)} ]`);
    }
    this.lines.push(this.terminatorOf(block));
    return this.lines;
  }

  private name(item: Value | Block): string {
    return `%${this.namer.of(item)}`;
  }

  /** No name from the IR has a hyphen, so these cannot clash with one. */
  private temporary(hint: string, expression: string): string {
    const name = `%${hint}-${++this.temporaries}`;
    this.lines.push(`${name} = ${expression}`);
    return name;
  }

  private convert(text: string, from: ValueKind, to: ValueKind): string {
    if (from === to) return text;
    return this.temporary(to, `${to === "word" ? "ptrtoint" : "inttoptr"} ${TYPES[from]} ${text} to ${TYPES[to]}`);
  }

  private as(kind: ValueKind, operand: Operand): string {
    if (operand.kind !== "value") return this.module.constant(kind, operand);
    if (this.isGuard(operand)) return this.as(kind, constant(0));
    return this.convert(this.name(operand), this.kindOf(operand), kind);
  }

  private withType(kind: ValueKind, operand: Operand): string {
    return `${TYPES[kind]} ${this.as(kind, operand)}`;
  }

  private callHelper(type: string, name: Helper, args: readonly Operand[], kind: ValueKind = "word"): string {
    return `call ${type} ${this.module.helper(name)}(${args.map((arg) => this.withType(kind, arg)).join(", ")})`;
  }

  private instruction(instr: BodyInstr): void {
    if (instr.op === "call") this.callAndBind(instr);
    else if (instr.op === "check" || instr.op === "checknull" || instr.op === "checksize")
      this.lines.push(this.callHelper("void", instr.op, instr.args));
    else if (instr.op === "store")
      this.lines.push(`store ${this.withType(this.kindAt(instr), instr.args[1])}, ${this.place(instr)}`);
    else this.lines.push(`${this.name(instr.results[0])} = ${this.expression(instr)}`);
  }

  private expression(
    instr: Exclude<BodyInstr, { op: "check" | "checknull" | "checksize" | "store" | "call" }>,
  ): string {
    const kind = this.kindOf(instr.results[0]);
    switch (instr.op) {
      case "assume":
      case "copy":
        return `bitcast ${this.withType(kind, instr.args[0] ?? constant(0))} to ${TYPES[kind]}`;
      case "select": {
        const test = this.compare("ne", instr.args[0], constant(0));
        return `select i1 ${test}, ${this.withType(kind, instr.args[1])}, ${this.withType(kind, instr.args[2])}`;
      }
      case "length":
        return this.callHelper("i64", "length", [instr.args[0]], "array");
      case "newobject":
        return `call i64* @${ALLOCATE.linkName}(${this.withType("word", instr.args[0])})`;
      case "newarray": {
        const allocator = instr.cells === "int" || instr.cells === "bool" ? "newflat" : "newarray";
        return this.callHelper("i64*", allocator, instr.args);
      }
      case "load":
        return `load ${TYPES[kind]}, ${this.place(instr)}`;
      default:
        return this.binary(instr.op, instr.args[0], instr.args[1], hasPositiveDivisor(instr));
    }
  }

  private binary(op: BinaryOp, left: Operand, right: Operand, isPositive: boolean): string {
    if (isComparison(op)) return `zext i1 ${this.compare(op, left, right)} to i64`;
    const word = (operand: Operand): string => this.withType("word", operand);
    const plain = (name: string): string => `${name} ${word(left)}, ${this.as("word", right)}`;
    switch (op) {
      case "div":
      case "rem":
      case "udiv":
      case "urem":
        return isPositive ? plain(op.startsWith("u") ? op : `s${op}`) : this.callHelper("i64", op, [left, right]);
      case "mulh":
        return this.callHelper("i64", op, [left, right]);
      case "shl":
      case "shr":
      case "sar": {
        const count = right.kind === "const" ? right.value & 63n : this.temporary("count", `and ${word(right)}, 63`);
        return `${SHIFTS[op]} ${word(left)}, ${count}`;
      }
      default:
        return plain(op);
    }
  }

  private compare(op: CompareOp, left: Operand, right: Operand): string {
    const predicate = /^[lg]/.test(op) ? `s${op}` : op;
    return this.temporary("test", `icmp ${predicate} ${this.withType("word", left)}, ${this.as("word", right)}`);
  }

  /** The end of a load or store: its pointer, alignment and alias class. */
  private place(access: Access): string {
    const variable = this.variableAt(access);
    const pointer = variable ? this.module.nameOf(variable.name) : this.cell(access);
    const facts =
      access.alias === "any"
        ? "align 1"
        : `align 8, !tbaa !${ALIAS_TAGS[isMemberName(access.alias) ? "field" : access.alias]}`;
    return `${TYPES[this.kindAt(access)]}* ${pointer}, ${facts}`;
  }

  private cell(access: Access): string {
    const { base, index, offset } = this.cellOf(access);
    let pointer = this.as("array", base);
    if (index) pointer = this.element(pointer, this.as("word", index));
    if (offset !== 0n) pointer = this.element(pointer, offset);
    return access.alias === "array" ? this.temporary("row", `bitcast i64* ${pointer} to i64**`) : pointer;
  }

  private element(pointer: string, index: string | bigint | number): string {
    return this.temporary("cell", `getelementptr i64, i64* ${pointer}, i64 ${index}`);
  }

  /** `area` is where several results go. */
  private call(call: Call, area: string): string {
    const { signatures } = this.module;
    const signature = signatures.ofCall(call, this.fn);
    const [callee, ...args] = call.args;
    const target =
      callee.kind === "symbol" && signatures.isDirect(call, this.fn)
        ? this.module.nameOf(callee.name)
        : this.temporary("callee", `inttoptr ${this.withType("word", callee)} to ${functionType(signature, "")}*`);
    const passed = signature.params.map((kind, k) => this.withType(kind, args[k] ?? constant(0)));
    if (signature.results.length > 1) passed.unshift(`i64* ${area}`);
    return `call ${resultType(signature)} ${target}(${passed.join(", ")})`;
  }

  private callAndBind(instr: InstrOf<"call">): void {
    const { results } = instr;
    const call = this.call(instr, "%returned");
    this.lines.push(results.length === 1 ? `${this.name(results[0])} = ${call}` : call);
    if (results.length <= 1) return;
    this.returnedWords = Math.max(this.returnedWords, results.length);
    for (const [k, result] of results.entries())
      this.lines.push(`${this.name(result)} = load i64, i64* ${this.element("%returned", k)}, align 8`);
  }

  private terminatorOf({ terminator, succs }: Block): string {
    const [yes, no] = succs.map((succ) => `label ${this.name(succ)}`);
    switch (terminator.op) {
      case "jump":
        return `br ${yes}`;
      case "branch":
        return `br i1 ${this.compare(terminator.test, ...terminator.args)}, ${yes}, ${no}`;
      case "return":
        return this.return(terminator.args);
      case "tailcall":
        return this.tailCall(terminator);
      case "unreachable":
        this.lines.push("call void @llvm.trap()");
        return "unreachable";
    }
  }

  private return(values: readonly Operand[]): string {
    if (values.length === 0) return "ret void";
    if (values.length === 1) return `ret ${this.withType(this.signature.results[0], values[0])}`;
    for (const [k, value] of values.entries())
      this.lines.push(`store ${this.withType("word", value)}, i64* ${this.element("%results", k)}, align 8`);
    return "ret i64* %results";
  }

  private tailCall(instr: InstrOf<"tailcall">): string {
    const [own, callee] = [this.signature, this.module.signatures.ofCall(instr, this.fn)];
    const call = `${sameSignature(own, callee) ? "musttail" : "tail"} ${this.call(instr, "%results")}`;
    if (own.results.length === 0) {
      this.lines.push(call);
      return "ret void";
    }
    return `ret ${resultType(own)} ${this.convert(this.temporary("result", call), callee.results[0], own.results[0])}`;
  }
}
