// The machine IR as text, the same for all targets. `parse.ts` reads it back, up to register allocation.
//
//   t2:tied = sub a, b:any            the result takes a's register, and b may stay in a spill slot
//   r:rax = call @f, x:rdi            fixed registers
//   cmp+j.lt i, [a - 8].length -> body.1, done.1
//   rax(t2) = sub rax(a), stack:0(b)  after allocation
import { type CodeLine, InstrLine } from "../core/listing.ts";
import { showOperand } from "../ir/operand.ts";
import type {
  Address,
  Argument,
  Location,
  MachineBlock,
  MachineDraft,
  MachineFunction,
  MachineOperand,
  MachinePhi,
} from "./ir.ts";
import { bytesPushedByCall, callerSaved, type Target } from "./target/target.ts";

export const CALLER_SAVED = "caller-saved";

export function showLocation(location: Location, target: Pick<Target, "registerNames">): string {
  return location.kind === "register" ? target.registerNames[location.register] : `stack:${location.slot}`;
}

function showMachineOperand({ value, role, timing, constraint, location }: MachineOperand, target: Target): string {
  if (location) return `${showLocation(location, target)}(${value.name})`;
  const marks = [value.name];
  if (constraint.kind === "fixed") marks.push(target.registerNames[constraint.register]);
  else if (constraint.kind === "any") marks.push("any");
  else if (constraint.kind === "tied") marks.push(constraint.use === 1 ? "tied" : `tied${constraint.use}`);
  if (timing !== (role === "use" ? "early" : "late")) marks.push(timing);
  return marks.join(":");
}

function showAddress({ symbol, base, index, scale, displacement }: Address, operands: readonly string[]): string {
  const terms = symbol ? [showOperand(symbol)] : [];
  if (base !== null) terms.push(operands[base]);
  if (index !== null) terms.push(scale === 1 ? operands[index] : `${operands[index]}*${scale}`);
  const offset = displacement === 0n ? "" : displacement < 0n ? ` - ${-displacement}` : ` + ${displacement}`;
  return `[${terms.join(" + ")}${offset}]`;
}

function showArgument(arg: Exclude<Argument, { kind: "test" }>, operands: readonly string[], target: Target): string {
  switch (arg.kind) {
    case "operand":
      return operands[arg.index];
    case "register":
      return `%${target.registerNames[arg.register]}`;
    case "frame":
      return `[${arg.area}#${arg.index}]`;
    case "address":
      return showAddress(arg, operands) + (arg.alias === "any" ? "" : `.${arg.alias}`);
    default:
      return showOperand(arg);
  }
}

function showClobbers({ clobbers }: MachineDraft, target: Target): string {
  if (clobbers.length === 0) return "";
  const volatile = callerSaved(target);
  const all = clobbers.length === volatile.length && clobbers.every((register) => volatile.includes(register));
  return ` clobbers ${all ? CALLER_SAVED : clobbers.map((register) => target.registerNames[register]).join(" ")}`;
}

function operandsOf(arg: Argument): (number | null)[] {
  if (arg.kind === "address") return [arg.base, arg.index];
  return arg.kind === "operand" ? [arg.index] : [];
}

export function showMachineInstr(instr: MachineDraft, target: Target): string {
  const operands = instr.operands.map((operand) => showMachineOperand(operand, target));
  const named = instr.args.flatMap(operandsOf);
  const defs = operands.filter((_, k) => instr.operands[k].role === "def");
  const tests = instr.args.flatMap((arg) => (arg.kind === "test" ? [arg.test] : []));
  const inputs = [
    ...instr.args.flatMap((arg) => (arg.kind === "test" ? [] : [showArgument(arg, operands, target)])),
    ...operands.filter((_, k) => instr.operands[k].role === "use" && !named.includes(k)),
  ];
  const operation = `${[instr.opcode, ...tests].join(".")} ${inputs.join(", ")}`.trimEnd();
  return `${defs.length > 0 ? `${defs.join(", ")} = ` : ""}${operation}${showClobbers(instr, target)}`;
}

/** Printed code without the notes that only an allocator needs. Fixed registers stay. */
export function withoutAllocatorNotes(text: string): string {
  return text.replace(/(?<=\S):(any|tied\d*|early|late)\b/g, "").replace(` clobbers ${CALLER_SAVED}`, "");
}

export function showMachinePhi(phi: MachinePhi, block: MachineBlock): string {
  return `${phi.result.name} = φ(${phi.args.map((arg, k) => `${block.preds[k].label}: ${showOperand(arg)}`).join(", ")})`;
}

export function printMachineBlock(block: MachineBlock, target: Target): CodeLine[] {
  const { label, phis, instrs, succs } = block;
  // While instructions are being selected, a block may not have its last one yet.
  const transfers = (instr: MachineDraft): boolean =>
    instr.opcode === "jump" || (succs.length > 1 && target.meaning(instr).at(-1)?.kind === "branch");
  function show(instr: MachineDraft): string {
    const edges = instr === instrs.at(-1) && transfers(instr) ? ` -> ${succs.map((to) => to.label).join(", ")}` : "";
    return showMachineInstr(instr, target) + edges;
  }
  return [
    { text: `${label}:`, block: label },
    ...phis.map((phi) => new InstrLine(label, phi, () => showMachinePhi(phi, block))),
    ...instrs.map((instr) => new InstrLine(label, instr, show)),
  ];
}

export function printMachineFunction(fn: MachineFunction, target: Target): CodeLine[] {
  const head = [{ text: `func ${fn.name}${fn.resultCount > 0 ? ` -> ${fn.resultCount}` : ""} {` }];
  if (fn.frame) {
    const saved = fn.frame.saved.map(({ register }) => target.registerNames[register]);
    const stack = fn.frame.size === bytesPushedByCall(target) ? "no frame" : `${fn.frame.size} bytes of stack`;
    head.push({ text: `  ; ${stack}${saved.length > 0 ? `, saves ${saved.join(" ")}` : ""}` });
  }
  return [...head, ...fn.blocks.flatMap((block) => printMachineBlock(block, target)), { text: "}" }];
}
