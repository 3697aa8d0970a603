// Makes a failing case small, by greedy reduction of its tree (Misherghi and Su, HDD: Hierarchical Delta Debugging).
// A candidate need not be well typed, nor end: if it is not, it does not fail in the same way, and is passed over.
import type { Level } from "../../compiler/pipeline/options.ts";
import { type Case, pipelineOf } from "./case.ts";
import { flatText, isPhrase, lines, type Part, type Phrase, type Sort } from "./phrase.ts";

type StillFails = (candidate: Case) => Promise<boolean>;
type Path = readonly number[];

const SIMPLEST: Partial<Record<Sort, readonly string[]>> = {
  int: ["0", "1", "zero"],
  bool: ["true", "false"],
  reference: ["null"],
};

export async function shrink(failing: Case, stillFails: StillFails, mostAttempts: number): Promise<Case> {
  let best = failing;
  let attempts = 0;
  async function improve(candidates: Iterable<Case>): Promise<boolean> {
    for (const candidate of candidates) {
      if (attempts++ >= mostAttempts) return false;
      if (!(await stillFails(candidate))) continue;
      best = candidate;
      return true;
    }
    return false;
  }
  const withProgram = (program: Phrase): Case => ({ ...best, program });

  /** Last parts first, since uses follow declarations. */
  async function visit(path: Path, reductions: (program: Phrase, path: Path) => Phrase[]): Promise<void> {
    while (await improve(reductions(best.program, path).map(withProgram)));
    for (let i = (at(best.program, path)?.parts.length ?? 0) - 1; i >= 0; i--) {
      if (!at(best.program, [...path, i])) continue;
      if (!(await improve(removals(best.program, path, i).map(withProgram)))) await visit([...path, i], reductions);
    }
  }

  for (let before: Case | null = null; before !== best; ) {
    before = best;
    while (await improve(simplerOptions(best)));
    await visit([], () => []);
    await visit([], replacements);
  }
  return best;
}

function* simplerOptions(tested: Case): Generator<Case> {
  const { level, passes, settings, format } = tested;
  if (format !== null) yield { ...tested, format: null };
  if (passes === null) {
    const optional = pipelineOf(tested).stages.filter(({ pass }) => pass.optional && pass.to === "ir");
    yield { ...tested, passes: optional.map(({ pass }) => pass.name) };
  }
  if (passes && level > 0) yield { ...tested, level: (level - 1) as Level };
  for (let i = (passes?.length ?? 0) - 1; i >= 0; i--) yield { ...tested, passes: passes?.toSpliced(i, 1) ?? null };
  for (const key of Object.keys(settings)) {
    yield { ...tested, settings: Object.fromEntries(Object.entries(settings).filter(([other]) => other !== key)) };
  }
}

function at(root: Phrase, path: Path): Phrase | null {
  let part: Part | undefined = root;
  for (const i of path) part = part !== undefined && isPhrase(part) ? part.parts[i] : undefined;
  return part !== undefined && isPhrase(part) ? part : null;
}

function replaced(root: Phrase, [i, ...rest]: Path, by: Phrase): Phrase {
  return i === undefined ? by : { ...root, parts: root.parts.with(i, replaced(root.parts[i] as Phrase, rest, by)) };
}

function removals(program: Phrase, path: Path, i: number): Phrase[] {
  const parent = at(program, path);
  if (parent?.separator === undefined) return [];
  const tie = at(parent, [i])?.tie;
  return [tie ? without(program, tie) : replaced(program, path, { ...parent, parts: parent.parts.toSpliced(i, 1) })];
}

function without(phrase: Phrase, tie: string): Phrase {
  const parts = phrase.parts.flatMap((part) =>
    !isPhrase(part) ? [part] : part.tie === tie ? [] : [without(part, tie)],
  );
  return { ...phrase, parts };
}

/** Puts something shorter of the same sort in a phrase's place: a constant, an operand, or the body of a loop or branch. */
function replacements(program: Phrase, path: Path): Phrase[] {
  const phrase = at(program, path);
  if (!phrase || phrase.sort === "other" || phrase.separator !== undefined) return [];
  const { sort } = phrase;
  const constants = (SIMPLEST[sort] ?? []).map((text) => ({ sort, parts: [text] }));
  const { length } = flatText(phrase);
  return [...constants, ...nearest(phrase, sort)]
    .filter((smaller) => flatText(smaller).length < length)
    .map((smaller) => replaced(program, path, sort === "statement" ? lines([smaller]) : smaller));
}

function nearest(phrase: Phrase, sort: Sort): Phrase[] {
  return phrase.parts.filter(isPhrase).flatMap((part) => (part.sort === sort ? [part] : nearest(part, sort)));
}
