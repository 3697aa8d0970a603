// Why a value is not what a student takes it for, by what constant propagation believes at some moment.
import { resultOf } from "../../../compiler/analysis/loops/ssa-graph.ts";
import { listOf } from "../../../compiler/core/words.ts";
import { isBinary } from "../../../compiler/ir/effects.ts";
import type { Branch, Instr, Phi } from "../../../compiler/ir/ir.ts";
import { type Operand, showOperand } from "../../../compiler/ir/operand.ts";
import { foldOperands, OPERATORS } from "../../../compiler/ir/operators.ts";
import { showOperation, showTest } from "../../../compiler/ir/print.ts";
import { quotedInstr, titleOf } from "../../../compiler/opt/phrases.ts";
import { BOTTOM, isLiteral, TOP } from "../../../compiler/opt/scalar/lattice.ts";
import { showCell } from "../../../compiler/opt/scalar/sccp.reasons.ts";
import type { Propagation } from "../../../compiler/opt/scalar/sccp.ts";
import { valuesReadBy } from "./ssa-values.ts";

/** Whether it is ⊤, ⊥ or a number, as the compiler spells them. */
export function isCellText(text: string): boolean {
  return /^(⊤|⊥|-?\d+)$/.test(text);
}

/** "a.1 is 3 and n.1 may vary" */
export function operandBeliefs(args: readonly Operand[], { cellOf }: Propagation): string {
  const facts = valuesReadBy({ args }).map((value) => {
    const cell = cellOf(value);
    return `${value.name} ${cell === BOTTOM ? "may vary" : `is ${showCell(cell)}`}`;
  });
  return listOf(facts, "its operands are numbers");
}

/** "a.1 is 3, so the test a.1 > 9 fails" */
export function testOutcome(branch: Branch, beliefs: Propagation): string {
  const [left, right] = branch.args.map(beliefs.cellOf);
  const outcome = isLiteral(left) && isLiteral(right) ? foldOperands(branch.test, left, right) : null;
  const verdict = outcome ? (outcome.value === 0n ? "fails" : "holds") : "can go either way";
  return `${operandBeliefs(branch.args, beliefs)}, so the test ${showTest(branch)} ${verdict}`;
}

/** The arguments that count, and those that do not. */
function edgesInto({ args, from, block }: Phi, beliefs: Propagation): Record<"open" | "shut", PhiInput[]> {
  const inputs = from.map((pred, k) => ({
    arg: args[k],
    label: pred.label,
    isOpen: beliefs.isExecutable(pred, block),
  }));
  return { open: inputs.filter(({ isOpen }) => isOpen), shut: inputs.filter(({ isOpen }) => !isOpen) };
}

interface PhiInput {
  readonly arg: Operand;
  readonly label: string;
}

/** "0 from entry and 1 from body.1" */
export function arrivals(phi: Phi, beliefs: Propagation): string {
  const shown = ({ arg, label }: PhiInput): string => `${showCell(beliefs.cellOf(arg))} from ${label}`;
  return listOf(edgesInto(phi, beliefs).open.map(shown));
}

function whyPhiIsNot(phi: Phi, given: string, beliefs: Propagation): string {
  const { open, shut } = edgesInto(phi, beliefs);
  const name = titleOf(phi);
  const cellText = ({ arg }: PhiInput): string => showCell(beliefs.cellOf(arg));
  if (given === "⊤")
    return `⊤ is for a φ at which nothing has arrived. But ${name} gets a value from ${open[0].label}.`;
  const ignored = `No executable edge comes from ${listOf(shut.map(({ label }) => label))}, so that way does not count.`;
  if (given === "⊥") {
    const rule = `${name} would be ⊥ if a ⊥ or two different numbers arrived.`;
    return `${rule} ${shut.length > 0 ? ignored : `But ${listOf(open.map(({ arg }) => showOperand(arg)))} agree.`}`;
  }
  const source = open.find((input) => cellText(input) === given);
  const other = open.find((input) => ![given, "⊤"].includes(cellText(input)));
  if (source && other)
    return `${given} arrives from ${source.label}, but the edge from ${other.label} counts too, and brings ${cellText(other)}. No one number is right for both.`;
  const arriving = listOf(open.map(({ arg, label }) => `${showOperand(arg)} from ${label}`));
  return `${name} gets ${arriving}, ${open.length > 1 ? "and none of them is known to be" : "which is not known to be"} ${given}.${shut.length > 0 ? ` ${ignored}` : ""}`;
}

/** `instr` has been evaluated, and its result is not `given`. */
export function whyCellIsNot(instr: Instr, given: string, beliefs: Propagation): string {
  if (instr.op === "phi") return whyPhiIsNot(instr, given, beliefs);
  const code = quotedInstr(instr);
  if (given === "⊤") return `⊤ is for a value with no evidence yet. But ${code} can run, so the pass evaluates it.`;
  if (instr.op === "call" || instr.op === "load")
    return `${code} could give anything, not just ${given}: the pass follows neither calls nor memory.`;
  const operands = operandBeliefs(instr.args, beliefs);
  const cells = instr.args.map(beliefs.cellOf);
  if (given === "⊥")
    return cells.includes(BOTTOM)
      ? `${code} gives the same whatever its unknown operand is: ${operands}.`
      : `⊥ is for a value that may vary. But ${operands}, so ${code} has just one result.`;
  if (cells.includes(BOTTOM) && beliefs.cellOf(resultOf(instr)) === BOTTOM)
    return `In ${code}, ${operands}. So the pass cannot count on ${given}, or on any one number.`;
  if (!isBinary(instr) || cells.includes(TOP) || cells.includes(BOTTOM))
    return `In ${code}, ${operands}, and that does not give ${given}.`;
  const sum = `${showCell(cells[0])} ${OPERATORS[instr.op].sign} ${showCell(cells[1])}`;
  const lead = sum === showOperation(instr) ? `${titleOf(instr)} is` : `Here ${operands}, so ${titleOf(instr)} is`;
  return `${lead} ${sum}, and that is not ${given}.`;
}
