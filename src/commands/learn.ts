// Lessons and practice. Their engine is loaded when it is first used, so that the debugger does not pay for it.

import { TOPIC_NAMES } from "../../lessons/practice/topic.ts";
import { slashed } from "../files.ts";
import { course } from "../shipped.ts";
import type { Command } from "./command.ts";
import { pathsNear } from "./paths.ts";

function engine(): Promise<typeof import("./lesson/commands.ts")> {
  return import("./lesson/commands.ts");
}

export const LEARN_COMMANDS: readonly Command[] = [
  {
    name: "lesson",
    group: "Learn",
    usage: "[NAME | PATH]",
    summary: "list the lessons, or start or resume one",
    details:
      "In a lesson, Enter goes on, and :lesson alone returns to the page after you have looked around. There are also :lesson back, page N, restart, list and off, which brings back your own program and settings. :lesson check PATH finds the mistakes in a lesson that you are writing, and :lesson preview PATH prints each page with its replies to wrong answers.",
    complete(session, _, partial) {
      const verbs = session.lesson ? ["back", "page", "restart", "list", "off"] : [];
      return slashed(partial).includes("/")
        ? pathsNear(session, partial)
        : [...course(session.host.files).map(({ name }) => name), ...verbs];
    },
    run: async (session, argument, work) => (await engine()).lesson(session, argument, work),
  },
  {
    name: "practice",
    group: "Learn",
    usage: "[TOPIC] [SEED] [mine]",
    summary: "rounds of exercises on fresh small programs, or on the loaded one",
    details:
      "They get harder as you succeed, one that you miss comes again, and a round of ten ends with a score. The same SEED and answers give the same exercises. With `mine`, they are about the program that you have loaded, starting with the function in focus. :practice off stops, and brings back your own program and settings.",
    complete: (session, words) => (words.length > 0 ? ["mine"] : [...TOPIC_NAMES, ...(session.lesson ? ["off"] : [])]),
    run: async (session, argument, work) => (await engine()).practice(session, argument, work),
  },
  {
    name: "homework",
    group: "Learn",
    usage: "SHEET ID [ANSWERS]",
    summary: "take or resume a homework sheet, as the student with that ID",
    details:
      "Each answer is saved in the file ANSWERS, by default ID.answers.json, and none is judged. :skip passes a question, :lesson page N returns to one, and :homework off leaves.",
    yieldsPrefix: true,
    complete: (session, words, partial) => (words.length === 1 ? [] : pathsNear(session, partial)),
    run: async (session, argument, work) => (await import("./homework/homework.ts")).homework(session, argument, work),
  },
  {
    name: "answer",
    group: "Learn",
    usage: "[TEXT]",
    summary: "answer the lesson's question",
    details:
      "A line without a colon does the same. Order, case, commas and braces do not matter. Where a program is asked for, TEXT is its file; without TEXT, the function that you typed last is judged.",
    complete: (session, _, partial) => (partial === "" ? [] : pathsNear(session, partial)),
    run: async (session, argument, work) => (await engine()).sittingOf(session).answer(argument, work),
  },
  {
    name: "hint",
    group: "Learn",
    summary: "get a hint; each gives more away",
    run: async (session) => (await engine()).sittingOf(session).hint(),
  },
  {
    name: "skip",
    group: "Learn",
    summary: "see the answer to the question, or go on where there is none",
    run: async (session, _, work) => (await engine()).sittingOf(session).skip(work),
  },
];
