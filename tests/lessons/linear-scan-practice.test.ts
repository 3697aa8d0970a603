import { expect, test } from "vitest";
import { Random } from "../../compiler/core/random.ts";
import { inventDrills } from "../../lessons/practice/exercises.ts";
import { DIFFICULTIES } from "../../lessons/practice/topic.ts";
import { LINEAR_SCAN } from "../../lessons/practice/topics/linear-scan.ts";
import { pose } from "../../lessons/questions/table.ts";
import { compilerFor } from "../../src/commands/lesson/baseline.ts";
import { openSession } from "../support/session.ts";

/** From the text alone: statement k is at 2k + 2, reads there and writes just after. The parameter starts at 4. */
function intervalsIn(text) {
  const lines = text.split("\n");
  return lines.flatMap((line, index) => {
    const [, name] = /(\w): int/.exec(line) ?? [];
    if (!name) return [];
    const last = lines.findLastIndex((other) => new RegExp(`\\b${name}\\b`).test(other));
    const to = 2 * last + (lines[last].includes("return") ? 2 : 3);
    return { name: `${name}.1`, from: index === 0 ? 4 : 2 * index + 3, to };
  });
}

function byTheBook(all, question) {
  const [kind, argument] = question.split(" ");
  const activeAt = ({ from }) => all.filter((other) => other.from < from && from < other.to);
  const names = (some) => some.map(({ name }) => name).join(" ");
  const index = all.findIndex(({ name }) => name === argument);
  if (kind === "active") return names(activeAt(all[index]));
  if (kind === "expired") return names(all.filter(({ to }) => all[index - 1].from < to && to <= all[index].from));
  if (kind === "registers-needed") return String(1 + Math.max(...all.map((each) => activeAt(each).length)));
  const current = all.find((each) => activeAt(each).length === Number(argument));
  const rivals = [...activeAt(current), current];
  return names(rivals.filter(({ to }) => rivals.every((other) => other.to <= to)));
}

test.each(DIFFICULTIES)("at level %i, figures and answers follow from the source and the paper", async (level) => {
  const compile = compilerFor((await openSession()).session);
  const kinds = new Set();
  for (let seed = 0; seed < 25; seed++) {
    const drills = inventDrills("linear-scan", level, new Random(seed, 0), compile);
    const [{ source, fn }] = drills;
    const unit = compile(source, LINEAR_SCAN.pass, LINEAR_SCAN.settings);
    const all = intervalsIn(source.text);
    for (const { drill } of drills) {
      const { figure, whyWrong } = await pose({ unit, fn }, drill.question);
      expect(figure.lines.map((line) => line.replace(/\).*/, ")"))).toEqual(
        all.map(({ name, from, to }) => `${name} [${from}, ${to})`),
      );
      expect(await whyWrong(byTheBook(all, drill.question))).toBeNull();
      kinds.add(drill.question.split(" ")[0]);
    }
  }
  expect(kinds.size).toBe(4);
});
