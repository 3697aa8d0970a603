// The function at fault and the violations of the ABI, in words and as data.
import { groupBy } from "../../../compiler/core/maps.ts";
import { counted, listOf } from "../../../compiler/core/words.ts";
import { demangle } from "../../../compiler/ir/mangle.ts";
import { MAIN } from "../../../compiler/ir/module.ts";
import { AT_LIMIT, firstDifferentWord, type WrongCall } from "../../../runtime/calls/fault.ts";
import { type Probe, type TracePlan, typesOf } from "../../../runtime/calls/plan.ts";
import type { TracedCall } from "../../../runtime/calls/trace.ts";
import { Values } from "../../../runtime/calls/values.ts";
import type { Violation } from "../../../runtime/toolchain/tracer.ts";
import { firstDifference } from "../../bytes.ts";
import type { RunLimits } from "../../config.ts";
import { describeEnd } from "../../running.ts";
import { describeOutput, type Listing, lineIn } from "./sides.ts";
import type { Recording } from "./their-run.ts";

export interface AgainstFinding {
  readonly lines: readonly string[];
  readonly data: object;
}

export interface RecordedSide extends Listing {
  readonly recording: Recording;
}

const UNCLEARED_SHOWN = 3;

type Pair<T> = readonly [ours: T, theirs: T];

export function describeFault(
  fault: WrongCall,
  plan: TracePlan,
  sides: Pair<RecordedSide>,
  limits: RunLimits,
): AgainstFinding {
  const { ours, theirs, callee, unseen, uncleared } = fault;
  const { probe } = ours;
  const text = new CallText(plan, fault);
  const place = `${probe.name} (${sides[0].path}:${probe.line})`;
  const isStopped = !callee && ours.returned && !theirs.returned && sides[1].recording.ending === AT_LIMIT;
  const other = callee?.theirs.probe.name;
  const [kind, deed] = callee
    ? ["arguments", callee.ours ? `passes other input to ${other}` : `makes a call to ${other} that ours does not`]
    : theirs.returned
      ? ["answer", "gives another answer"]
      : [sides[1].recording.end.kind, "does not return as ours does"];
  const said = callee ? text.calls([callee.ours, callee.theirs]) : text.answers([ours, theirs], sides, limits);
  const shown = callee ? [callee.ours, callee.theirs] : [];
  const width = Math.max(...sides.map(({ path }) => path.length));
  const lines = [
    isStopped
      ? `When a limit stops it, theirs is in ${place}, from which ours returns.`
      : unseen.length === 0
        ? `It first goes wrong in ${place}, which gets the same input and ${deed}.`
        : `It first shows in ${place}, which gets the same arguments and ${deed}.`,
    ...(probe.symbol.ours === MAIN ? [] : [`  ${text.call(theirs)}`]),
    ...(theirs.site > 0 ? [`    called at ${lineIn(sides[1], theirs.site)}`] : []),
    ...sides.flatMap((side, k) => [
      `  ${side.path.padEnd(width)}  ${said[k]}`,
      ...(shown[k]?.site ? [`    at ${lineIn(side, shown[k].site)}`] : []),
    ]),
  ];
  if (unseen.length > 0)
    lines.push(`The mistake may be earlier: ${probe.name} depends on ${listOf(unseen)}, which could not be compared.`);
  if (probe.symbol.ours === MAIN && plan.hasSetUp)
    lines.push("The mistake may also be in how globals and classes are set up.");
  if (uncleared.length > 0) {
    lines.push("The mistake may also be in these calls of ours, which theirs inlined, left out or made unrecorded:");
    lines.push(...uncleared.slice(0, UNCLEARED_SHOWN).map((call) => `  ${text.call(call)}`));
    if (uncleared.length > UNCLEARED_SHOWN) lines.push(`  … and ${uncleared.length - UNCLEARED_SHOWN} more`);
  }
  const data = {
    function: probe.name,
    line: probe.line,
    kind,
    arguments: text.arguments(theirs),
    callee: other ?? null,
    ours: said[0],
    theirs: said[1],
    certain: unseen.length === 0 && !isStopped,
    uncleared: uncleared.map((call) => call.probe.name),
  };
  return { lines, data };
}

class CallText {
  constructor(
    private readonly plan: TracePlan,
    private readonly fault: Pick<WrongCall, "isCompared">,
  ) {}

  arguments({ probe, input }: TracedCall): string[] {
    const values = input && this.values(probe, input);
    return probe.params.map((_, k) => values?.show(values.root(k)) ?? "…");
  }

  call(call: TracedCall): string {
    const { probe, input } = call;
    const values = input && this.values(probe, input);
    const globals = probe.globals.flatMap(({ name }, k) => {
      const position = probe.params.length + k;
      return values && this.fault.isCompared(probe, position)
        ? [`${name} = ${values.show(values.root(position))}`]
        : [];
    });
    return `${probe.name}(${this.arguments(call).join(", ")})${globals.length > 0 ? ` with ${listOf(globals)}` : ""}`;
  }

  calls([ours, theirs]: readonly [TracedCall | null, TracedCall]): string[] {
    if (!ours) return ["makes no such call", `calls ${this.call(theirs)}`];
    const [a, b] = [this.call(ours), this.call(theirs)];
    // What differs may lie beyond the cells that are shown.
    const parts = a === b ? this.difference(ours.probe, [ours.input, theirs.input], () => true) : null;
    return [a, b].map((call, k) => `calls ${call}${parts ? `, where ${parts[k]}` : ""}`);
  }

  answers(calls: Pair<TracedCall>, sides: Pair<RecordedSide>, limits: RunLimits): string[] {
    const [{ probe }] = calls;
    const firstResult = probe.params.length + probe.globals.length;
    const printed = calls.map((call, k) => sides[k].recording.stdout.subarray(call.printedBefore, call.printedAfter));
    const offset = firstDifference(printed[0], printed[1])?.offset;
    const endings = calls.map(({ returned, output }, k) => {
      if (!returned) return describeEnd(sides[k].recording.end, limits);
      const values = output && this.values(probe, output);
      return `returned ${probe.results.map((_, n) => values?.show(values.root(firstResult + n)) ?? "…").join(", ")}`.trim();
    });
    const isHidden = (position: number): boolean => position < firstResult || endings[0] === endings[1];
    const parts = this.difference(probe, [calls[0].output, calls[1].output], isHidden);
    return endings.map((ending, k) => {
      const output = offset === undefined ? "" : `${describeOutput(printed[k], offset)}, and `;
      return `${output}${ending}${parts ? `, and ${parts[k]}` : ""}`;
    });
  }

  /** "a[2] is 5" for each side, at the first part that differs among the `wanted` values. */
  private difference(
    probe: Probe,
    [a, b]: Pair<TracedCall["input"]>,
    wanted: (position: number) => boolean,
  ): string[] | null {
    if (!a || !b) return null;
    const position = a.findIndex(
      (value, k) => wanted(k) && this.fault.isCompared(probe, k) && firstDifferentWord(value, b[k]) >= 0,
    );
    if (position < 0) return null;
    return [a, b].map((snapshot) => {
      const values = this.values(probe, snapshot);
      const part = values.partAt(position, firstDifferentWord(a[position], b[position]));
      const whole = part.at > 0 && position < probe.params.length + probe.globals.length ? values.root(position) : null;
      return `${part.path} is ${values.show(part)}${whole ? ` (${whole.path} = ${values.show(whole)})` : ""}`;
    });
  }

  private values(probe: Probe, snapshot: readonly BigInt64Array[]): Values {
    const { params, globals, results } = probe;
    const names = [
      ...[...params, ...globals].map(({ name }) => name),
      ...results.map((_, k) => (results.length > 1 ? `result${k + 1}` : "result")),
    ];
    return new Values(this.plan, snapshot, typesOf(probe), names);
  }
}

export function describeViolations(violations: readonly Violation[], listing: Listing): AgainstFinding {
  const nameOf = (symbol: string): string => demangle(symbol)?.name ?? symbol;
  const data = violations.map(({ caller, callee, register, misalignment, line, calleeLine }) => ({
    kind: register ? "callee-saved" : "alignment",
    caller: caller && nameOf(caller),
    callee: nameOf(callee),
    register,
    misalignment,
    line: line || null,
    calleeLine: calleeLine || null,
  }));
  const byCall = groupBy(data, ({ kind, caller, callee, line }) => [kind, caller, callee, line].join());
  const lines = [...byCall.values()].flatMap((group) => {
    const [{ caller, callee, register, misalignment, line, calleeLine }] = group;
    const registers = listOf(group.map((each) => each.register ?? ""));
    return [
      register
        ? `  ${callee} does not preserve ${registers} for its caller, ${caller ?? "the run-time library"}`
        : `  ${caller ?? "the program"} calls ${callee} with rsp misaligned: ${counted(misalignment, "byte")} past a multiple of 16`,
      ...(line ? [`    at ${lineIn(listing, line)}`] : []),
      ...(register && calleeLine ? [`    ${callee} starts at ${lineIn(listing, calleeLine)}`] : []),
    ];
  });
  return { lines: lines.length > 0 ? [`${listing.path} breaks the ABI:`, ...lines] : [], data };
}
