// `xi-repl compare prog.xi --against FILE`: where another compiler's work departs from ours.
import { listOf } from "../../../compiler/core/words.ts";
import { targetFor } from "../../../compiler/targets/index.ts";
import { findFault, partlyRecorded } from "../../../runtime/calls/fault.ts";
import { TRACE_LIMITS } from "../../../runtime/calls/trace.ts";
import { printable } from "../../../tui/views/text/printable.ts";
import { firstDifference, utf8Text } from "../../bytes.ts";
import { describeEnd, trapOf } from "../../running.ts";
import { type Conditions, interpret, isCutShort, ReferenceRun, STATUS_OF_VERDICT } from "../../session/compare.ts";
import type { CliContext } from "../flags.ts";
import { printJson, printLines } from "../output.ts";
import { programPipelineAt } from "../source.ts";
import { type AgainstFinding, describeFault, describeViolations } from "./findings.ts";
import { describeInterpreted, describeNative, type Listing, namedAs } from "./sides.ts";
import { readTheirs } from "./their-file.ts";
import { type Ours, record, runInterpreted, runTheirNative, type TheirRun } from "./their-run.ts";

export async function compareAgainst(
  ourPath: string,
  theirPath: string,
  conditions: Conditions,
  { config, json }: CliContext,
): Promise<number> {
  const pipeline = await programPipelineAt(ourPath, config);
  const unit = pipeline.compile(pipeline.firstCodeIndex);
  const code = readTheirs(theirPath, config, targetFor(pipeline.setting).platform);
  const reference = new ReferenceRun(await interpret(unit, conditions, {}), conditions);
  const ours = { unit, reference, conditions };
  const theirs =
    code.kind === "interpreted"
      ? await runInterpreted(namedAs(ourPath, code.unit), theirPath, ours)
      : await runTheirNative(code, config, ours);
  const text = code.kind === "interpreted" ? code.unit.source.text : code.kind === "assembly" ? code.text : "";
  const listing = { path: theirPath, text };

  const fault = await faultIn(theirs, listing, ours);
  const violations = describeViolations(theirs.violations, listing);
  const breaksAbi = theirs.violations.length > 0;
  const verdict = breaksAbi ? "differ" : theirs.verdict;
  const { offset = null, line = null } =
    (theirs.verdict === "differ" && firstDifference(reference.outcome.stdout, theirs.outcome.stdout)) || {};
  const headline = {
    agree: breaksAbi
      ? `${theirPath} prints what ${ourPath} does, but it is not correct.`
      : `${theirPath} and ${ourPath} agree: the program ${describeEnd(reference.outcome.end, conditions.limits)}.`,
    differ: `${theirPath} and ${ourPath} differ${line === null ? " in how they end" : `, first in line ${line} of the output`}.`,
    undecided: "Undecided: the two agree until a limit stops one of them.",
  }[theirs.verdict];
  const paragraphs = [[headline, ...remarksOn(theirs, theirPath)], violations.lines, fault?.lines ?? []];
  if (theirs.verdict !== "agree") {
    paragraphs.push(
      await describeInterpreted(ourPath, pipeline, reference.outcome, offset, conditions, ourPath),
      code.kind === "interpreted"
        ? await describeInterpreted(theirPath, code.pipeline, theirs.outcome, offset, conditions, ourPath)
        : describeNative(listing, theirs, offset, conditions),
    );
  }

  const lines = paragraphs
    .flatMap((each) => (each.length > 0 ? ["", ...each] : []))
    .slice(1)
    .map(printable);
  const stages = [reference.outcome, theirs.outcome].map(({ stdout, end }, k) => ({
    pass: [ourPath, theirPath][k],
    stdout: utf8Text(stdout),
    trap: trapOf(end),
    end: end.kind,
  }));
  const data = {
    agree: verdict === "agree",
    verdict,
    line,
    stages,
    format: code.kind === "interpreted" ? "ir" : code.kind,
    abi: theirs.abi,
    outputOnly: theirs.whyUntraced,
    partlyCompared: partlyCompared(theirs),
    fault: fault?.data ?? null,
    violations: violations.data,
  };
  if (json) printJson({ command: "compare", ok: verdict === "agree", text: lines.join("\n"), data });
  else printLines(lines);
  return STATUS_OF_VERDICT[verdict];
}

async function faultIn(
  { verdict, recording, plan }: TheirRun,
  listing: Listing,
  ours: Ours,
): Promise<AgainstFinding | null> {
  const { unit, reference, conditions } = ours;
  // The tracer puts clobbered registers right, and then nothing else may be wrong.
  if (!recording || verdict === "agree" || reference.judge({ ...recording, counts: null }) === "agree") return null;
  if (verdict === "undecided" && isCutShort(reference.outcome.end)) return null;
  const oracle = await record(unit, reference.outcome, plan, "ours", conditions);
  const fault = findFault(oracle, recording, firstDifference(oracle.stdout, recording.stdout)?.offset ?? null);
  return (
    fault &&
    describeFault(
      fault,
      plan,
      [
        { ...unit.source, recording: oracle },
        { ...listing, recording },
      ],
      conditions.limits,
    )
  );
}

function partlyCompared({ recording }: TheirRun): string[] {
  return recording ? Array.from(partlyRecorded(recording), ({ name }) => name) : [];
}

/** What was checked, and what was not. */
function remarksOn(theirs: TheirRun, path: string): string[] {
  const { abi, whyUntraced, violations, verdict, recording } = theirs;
  const partly = partlyCompared(theirs);
  const remarks = [
    whyUntraced !== null && `Only the output was compared, not the calls or the ABI: ${whyUntraced}.`,
    theirs.isAbiGuessed &&
      `No symbol of ${path} tells its ABI, so that of ${abi} was assumed; --set abi= chooses another.`,
    abi &&
      recording &&
      verdict === "agree" &&
      violations.length === 0 &&
      "Its calls keep the stack aligned and preserve the callee-saved registers.",
    recording?.ending === null && "Tracing met a limit before the program's end, so later calls were not checked.",
    partly.length > 0 &&
      `Only the first calls of ${listOf(partly)} were followed: the limit for a function is ${TRACE_LIMITS.callsEach} calls or ${TRACE_LIMITS.wordsEach} words of values.`,
  ];
  return remarks.filter((remark) => typeof remark === "string");
}
