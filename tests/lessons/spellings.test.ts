import { expect, test } from "vitest";
import { NODE_FILES } from "../../src/hosts/node/files.ts";
import { course } from "../../src/shipped.ts";
import { openSession } from "../support/session.ts";
import { ownState } from "./support.ts";

const NUMBER_WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
const FIXED = {
  yes: ["y", "Yes.", "true"],
  no: ["n", "No!", "FALSE"],
  none: ["nothing", "{}", "∅", "None."],
  "⊥": ["bottom", "bot", "not a constant", "NAC", "It is not constant."],
  "⊤": ["top", "Top."],
};

/** Other ways in which a student might write the solution. */
function spellingsOf({ solution, choices }) {
  if (Object.hasOwn(FIXED, solution)) return FIXED[solution];
  if (choices) return [solution.toUpperCase(), `(${solution})`, `${solution})`, choices[solution.charCodeAt(0) - 97]];
  if (/^-?\d+$/.test(solution))
    return [`${solution}.`, `it is ${solution}`, NUMBER_WORDS[solution] ?? `\`${solution}\``];
  if (/^-?\d+( -?\d+)+$/.test(solution))
    return [", ", " and ", " then "].map((between) => solution.replaceAll(" ", between));
  if (solution.includes(" | ")) return [solution.split(" | ").reverse().join(" / "), solution.replaceAll(" | ", "; ")];
  if (/^\{.*\}$/.test(solution)) {
    const members = solution.slice(1, -1).split(", ");
    return [members.toReversed().join(", "), members.join(" and "), [...members, members[0]].join(", ")];
  }
  return [`${solution}.`, `\`${solution}\``, `it is ${solution}`];
}

// The likely wrong answers are tried by the check, in course.test.ts, and programs in tasks.test.ts.
test.each(course(NODE_FILES))("$name takes each right answer in several spellings", async ({ name }) => {
  ownState();
  const { session, type } = await openSession();
  const refused = [];
  let reply = await type(`:lesson ${name}`);
  while (!reply.data.done) {
    const { question, isAsking, wantsProgram, index } = session.lesson.player;
    for (const spelling of isAsking && !wantsProgram ? spellingsOf(question) : []) {
      if (!(await type(`:lesson page ${index + 1}`, spelling)).data?.correct)
        refused.push(`page ${index + 1}: ${spelling}`);
    }
    reply = await type(index + 1 < reply.data.pages ? `:lesson page ${index + 2}` : ":skip");
  }
  expect(refused).toEqual([]);
});
