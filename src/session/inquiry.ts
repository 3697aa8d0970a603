// Replays a pass to hear what it decides about one value or one source line.
import { subjectsOf, wordsOf } from "../../compiler/core/explanation.ts";
import type { Inquirer, InquiryTopic, Reason } from "../../compiler/core/inquiry.ts";
import type { Change } from "../../compiler/core/journal.ts";
import type { Span } from "../../compiler/core/source.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import { codeOf, definedBy } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { isCalled } from "./relevant-steps.ts";
import type { Timeline } from "./timeline.ts";
import { runInterruptibly, STEPS_BETWEEN_PAUSES, type Work } from "./work.ts";

export type WhyNotQuestion = { readonly fn: string } & ({ readonly value: string } | { readonly line: number });

export interface Decisions {
  /** The steps that act on it. */
  readonly acts: readonly { readonly step: number; readonly words: string }[];
  readonly refusals: readonly Reason[];
}

/** What a topic may be made of, in either IR. */
interface Part {
  readonly kind?: string;
  readonly span?: Span;
  readonly blocks?: readonly Part[];
  readonly phis?: readonly Part[];
  readonly body?: readonly Part[];
  readonly terminator?: Part;
  readonly instrs?: readonly Part[];
}

/** The instructions and values that a question is about, in the code as it stands before a pass. */
export class Asked {
  private readonly values = new Set<string>();
  readonly exists: boolean;

  constructor(
    private readonly question: WhyNotQuestion,
    unit: Unit,
  ) {
    const nodes = (codeOf(unit, question.fn)?.lines ?? []).flatMap(({ node }) => node ?? []);
    const instrs = nodes.filter((node) => this.isInstr(node));
    if ("line" in question) for (const { name } of instrs.flatMap(definedBy)) this.values.add(name);
    const fn = unit.machine ? undefined : named(unit.ir, question.fn);
    const isHeader = "line" in question && fn?.span.line === question.line;
    this.exists = instrs.length > 0 || isHeader || (fn?.params ?? []).some(({ name }) => this.isValue(name));
  }

  isValue(name: string): boolean {
    return "value" in this.question ? isCalled(this.question.value, name) : this.values.has(name);
  }

  isInstr(instr: Part): boolean {
    const { question } = this;
    if ("line" in question) return instr.span?.line === question.line;
    return definedBy(instr).some(({ name }) => this.isValue(name));
  }

  isChange({ instr, values }: Change): boolean {
    return (instr !== null && this.isInstr(instr)) || values.some(({ name }) => this.isValue(name));
  }

  isIn(topic: InquiryTopic): boolean {
    return [topic as Part | Part[]].flat().some((part) => {
      const { kind, blocks, phis = [], body = [], terminator = [], instrs = [] } = part;
      if (kind === "value") return this.isValue((part as Value).name);
      // A φ has the line that declares its variable, which may be far from its block.
      if (kind === "block") return this.isIn(["line" in this.question ? [] : phis, body, terminator, instrs].flat());
      return blocks ? "name" in part && part.name === this.question.fn : this.isInstr(part);
    });
  }
}

/** Needs the stage to be reached. */
export function decisionsOf(
  timeline: Timeline,
  stage: number,
  question: WhyNotQuestion,
  work: Work,
): Promise<Decisions> {
  const asked = new Asked(question, timeline.before(stage));
  const refusals = new Map<string, Reason>();
  let [isEdited, isActedOn] = [false, false];
  const inquirer: Inquirer = {
    declined(topic, spell) {
      const reason = asked.isIn(topic) && spell();
      if (reason) refusals.set(reason.because, reason);
    },
    acts(topic) {
      isActedOn ||= asked.isIn(topic);
    },
  };
  function journal(change: Change): void {
    // An allocator may take a register back, so it says itself what became of a value.
    isEdited ||= change.action !== "placed" && asked.isChange(change);
  }

  function* listen(): Generator<string, Decisions> {
    const replay = timeline.replay(stage, question.fn, { journal, inquirer });
    const acts: Decisions["acts"][number][] = [];
    const sideEffects: typeof acts = [];
    for (let step = replay.next(); step; step = replay.next()) {
      if (isEdited || isActedOn) {
        const { values, nodes } = subjectsOf(step.event);
        const isAbout = isActedOn || [...values].some((name) => asked.isValue(name)) || asked.isIn([...nodes]);
        (isAbout ? acts : sideEffects).push({ step: replay.taken, words: wordsOf(step) });
      }
      [isEdited, isActedOn] = [false, false];
      if (replay.taken % STEPS_BETWEEN_PAUSES === 0) yield `replaying: ${timeline.stages[stage].name}`;
    }
    // A step that is about something else may edit it too, which is an answer only where there is no other.
    return { acts: acts.length + refusals.size > 0 ? acts : sideEffects, refusals: [...refusals.values()] };
  }
  return runInterruptibly(listen(), work);
}
