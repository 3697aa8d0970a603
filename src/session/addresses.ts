// Tells a program that depends on its addresses from a pass that breaks it. The course's IR can print an address, and
// every stage is free to choose other ones.
import type { Datum, FunctionHeader, Module } from "../../compiler/ir/module.ts";
import { constant } from "../../compiler/ir/operand.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import type { AddressUse } from "../../tui/views/runs/runs.ts";
import { firstDifference } from "../bytes.ts";
import { type Comparison, type Conditions, interpret, type Outcome } from "./compare.ts";
import type { Timeline } from "./timeline.ts";
import type { Work } from "./work.ts";

/** In words. No one amount changes every remainder, and every distance between two blocks. */
const PADDINGS = [1, 2, 35];

/** Runs the first stage again with its data moved. Null unless that changes it no later than the first wrong stage does. */
export async function findAddressUse(
  timeline: Timeline,
  { trials, reference }: Comparison,
  conditions: Conditions,
  work: Work,
): Promise<AddressUse | null> {
  const wrong = trials.find(({ verdict }) => verdict === "differ");
  const unit = timeline.after(timeline.pipeline.firstRunnableIndex);
  // A program that was type-checked cannot see an address.
  if (!wrong || unit.checked || unit.own) return null;
  const lineOf = ({ stdout }: Outcome): number | null =>
    firstDifference(reference.outcome.stdout, stdout)?.line ?? null;
  const run = (padding: number): Promise<Outcome> =>
    interpret(padded(unit, padding), { ...conditions, padding }, work, "running at other addresses");
  for (const padding of PADDINGS) {
    const moved = await run(padding);
    const line = lineOf(moved);
    if (reference.judge(moved) !== "differ" || (line ?? Infinity) > (lineOf(wrong.outcome) ?? Infinity)) continue;
    // A program that prints the time differs without being moved.
    return reference.judge(await run(0)) === "agree" ? { line } : null;
  }
  return null;
}

/** With a gap before each datum. */
function padded(unit: Unit, padding: number): Unit {
  if (padding === 0) return unit;
  const words = Array.from({ length: padding }, () => constant(0));
  const spaced = (datum: Datum): Datum[] => [{ name: `gap before ${datum.name}`, kind: "global", words }, datum];
  const pad = <M extends Module<FunctionHeader>>(module: M | null): M | null =>
    module && { ...module, data: module.data.flatMap(spaced) };
  return { ...unit, tree: pad(unit.tree), ir: pad(unit.ir) };
}
