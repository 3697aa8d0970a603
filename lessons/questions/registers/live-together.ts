// Where two values are live at once, or why they never are; and which values are live across a call.
import { firstOverlap, NEVER } from "../../../compiler/back/regalloc/intervals/ranges.ts";
import { listOf } from "../../../compiler/core/words.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, type Question, setQuestion } from "../question.ts";
import { LiveValues, type ValueSite } from "./value-sites.ts";

interface Meeting {
  readonly site: ValueSite;
  readonly words: string;
}

/** A line that defines one of two interfering values while the other needs its register. */
export function meetingOf(live: LiveValues, a: string, b: string): Meeting | null {
  const meetings = live.sites.flatMap((site) => {
    const [made, other] = site.defines.includes(a) ? [a, b] : [b, a];
    return site.defines.includes(made) ? { site, made, other } : [];
  });
  for (const { site, made, other } of meetings) {
    const { quoted, defines, reads, instr } = site;
    if (defines.includes(other)) return { site, words: `${a} and ${b} are both defined by ${quoted}.` };
    const isCopy = instr?.opcode === "move" && reads.includes(other);
    if (!isCopy && live.survives(other, site))
      return { site, words: `${other} is live where ${quoted} defines ${made}: ${live.laterRead(other, site)}.` };
  }
  for (const { site, made, other } of meetings) {
    const tied = site.instr?.operands.find(
      ({ value, constraint }) => value.name === made && constraint.kind === "tied",
    );
    const first = tied?.constraint.kind === "tied" ? site.instr?.operands[tied.constraint.use].value.name : undefined;
    if (first && first !== other && site.reads.includes(other))
      return {
        site,
        words: `In ${site.quoted}, ${made} starts as a copy of ${first}, so it needs its register before ${other} is read.`,
      };
  }
  return null;
}

/** For two values that do not interfere. */
export function whyNeverTogether(live: LiveValues, a: string, b: string): string {
  for (const [early, late] of [
    [a, b],
    [b, a],
  ]) {
    const [end, start] = [live.finalRead(early), live.firstDefinition(late)];
    if (!end || !start || end.position > start.position || live.rangesOf(late)[0].from < start.position) continue;
    return end === start
      ? `${end.quoted} reads ${early} for the last time, and only then defines ${late}, so they could share one register.`
      : `${early} is dead after ${end.quoted}, and ${late} is not defined until ${start.quoted}.`;
  }
  const [ofA, ofB] = [a, b].map((name) => live.rangesOf(name));
  if (ofA.length === 0 || ofB.length === 0 || firstOverlap(ofA, ofB) !== NEVER)
    return `Where ${a} and ${b} are both live, they need no register each, so they could share one.`;
  const where = (name: string): string => listOf(live.blocksWith(name));
  return `${a} is live in ${where(a)}, and ${b} in ${where(b)}, but never on the same line.`;
}

/** The call goes by the name of its result. */
export function liveAcross({ unit, fn }: CompilerQueries, [result]: readonly string[]): Question {
  const live = new LiveValues(unit, fn);
  const calls = live.sites.filter(({ instr }) => instr?.opcode === "call");
  memberOf({ noun: "result of a call", names: calls.flatMap(({ defines }) => defines) }, result);
  const [call] = calls.filter(({ defines }) => defines.includes(result));
  const right = live.names.filter((name) => live.survives(name, call));
  function reason(name: string): string {
    if (right.includes(name)) return `${name} exists before the call, and ${live.laterRead(name, call)}.`;
    if (call.defines.includes(name)) return `${name} is the call's own result: it exists only once the call returns.`;
    const [start, end] = [live.firstDefinition(name), live.finalRead(name)];
    if (end === call) return `${name} is an argument of the call, but nothing reads it afterwards.`;
    if (end && end.position < call.position) return `${name} is dead before the call: ${end.quoted} reads it last.`;
    if (start && start.position > call.position) return `${name} is made only after the call, by ${start.quoted}.`;
    return `No path from the call reads ${name} without defining it first.`;
  }
  return setQuestion({ noun: "value", names: live.names }, right, {
    reason,
    pointer: () => "Go through the lines that can run after the call. Which of their operands exist before it?",
    prompt: `Which values are live across the call that makes ${result}?`,
    hints: ["Such a value is defined before the call, and read after it."],
    why:
      right.length > 0
        ? "Each exists before the call, and is read after it."
        : "Nothing from before it is read after it.",
  });
}
