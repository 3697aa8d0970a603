// `:why` alone: the present step, with the line of the algorithm that it is, what it went by, and what it changed.

import type { Explanation } from "../../compiler/core/explanation.ts";
import type { Change } from "../../compiler/core/journal.ts";
import { listOf } from "../../compiler/core/words.ts";
import { type StepAccount, stepAccountView } from "../../tui/views/steps/why.ts";
import type { Debuggee } from "../session/debuggee.ts";
import { narrate, placeOf } from "../session/narration.ts";
import { type Reply, reportOf } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import { effectOf, sourceLineOf } from "./why.ts";

function changesOfStep({ timeline, point, focus }: Debuggee): Change[] {
  const changes: Change[] = [];
  const replay = timeline
    .replay(point.stage, focus, { journal: (change) => changes.push(change) })
    .advanceTo(point.step - 1);
  changes.length = 0;
  replay.next();
  return changes;
}

/** The lines marked with the step's kind, under the loops and tests that they stand in. */
function ruleOf({ pseudocode, kind }: Explanation): string[] {
  const depthOf = (index: number): number => pseudocode[index].text.search(/\S/);
  const shown = new Set<number>();
  for (const [marked, { kinds }] of pseudocode.entries()) {
    if (!kinds.includes(kind)) continue;
    for (let [index, depth] = [marked, Number.POSITIVE_INFINITY]; index >= 0; index--) {
      if (depthOf(index) >= depth) continue;
      depth = depthOf(index);
      shown.add(index);
    }
  }
  return pseudocode.filter((_, index) => shown.has(index)).map(({ text }) => text);
}

function accountOf({ mode, loaded: debuggee }: Session): StepAccount {
  const { explanation } = mode ?? debuggee.moment;
  const { pass } = debuggee.moment.stage;
  const title = `why: ${mode?.progress ?? placeOf(debuggee)}`;
  if (!explanation) {
    const words = mode
      ? "This is a step of the program, not of the compiler: :print NAME shows a value."
      : narrate(debuggee);
    return { title, words, about: mode ? null : pass.about, rule: [], facts: [], origins: [], effects: [] };
  }
  const facts = explanation.tables.flatMap((table) => {
    if ("items" in table) return table.items.length > 0 ? `${table.title}: ${listOf(table.items)}` : [];
    const row = table.rows[table.current ?? -1];
    return row ? row.map((cell, k) => `${table.columns[k] ?? ""} ${cell || "none"}`.trim()).join("; ") : [];
  });
  return {
    title,
    words: explanation.words,
    about: null,
    rule: [`${explanation.algorithm}:`, ...ruleOf(explanation).map((text) => `  ${text}`)],
    facts,
    origins: [...explanation.subjects.lines]
      .sort((a, b) => a - b)
      .flatMap((line) => sourceLineOf(debuggee, line) ?? []),
    effects: mode ? [] : [...new Set(changesOfStep(debuggee).map(effectOf))],
  };
}

export function whyStep(session: Session): Reply {
  const account = accountOf(session);
  return { report: reportOf((canvas) => stepAccountView(account, canvas)), data: account };
}
