// Makes a failing program small, by greedy reduction of its tree (Misherghi and Su, HDD: Hierarchical Delta Debugging).
// It knows no language. A candidate need not be well typed, nor end: if it is not, it does not fail in the same way,
// and is passed over. Unlike HDD, it tries one part at a time, and also puts a smaller phrase in a phrase's place.
import { flatText, isPhrase, lines, type Phrase, type PhrasePart, type Sort } from "./phrase.ts";

type Path = readonly number[];
type Reductions = (program: Phrase, path: Path) => Phrase[];

export interface ShrinkOptions {
  /** What may stand for any phrase of a sort, best first. */
  readonly simplest: Partial<Record<Sort, readonly string[]>>;
  /** Asked before each attempt. */
  readonly mayGoOn: () => boolean;
}

/** Gives the last candidate that `stillFails` accepted, or else `failing` itself. */
export async function shrink(
  failing: Phrase,
  stillFails: (candidate: Phrase) => Promise<boolean>,
  { simplest, mayGoOn }: ShrinkOptions,
): Promise<Phrase> {
  let best = failing;
  const refused = new Set<string>();
  async function improve(candidates: readonly Phrase[]): Promise<boolean> {
    for (const candidate of candidates) {
      const text = flatText(candidate);
      if (refused.has(text)) continue;
      if (!mayGoOn()) return false;
      if (await stillFails(candidate)) {
        best = candidate;
        return true;
      }
      refused.add(text);
    }
    return false;
  }

  /** Last parts first, since uses follow declarations. */
  async function visit(path: Path, reductions: Reductions): Promise<void> {
    while (await improve(reductions(best, path)));
    for (let i = (at(best, path)?.parts.length ?? 0) - 1; i >= 0; i--) {
      if (!at(best, [...path, i])) continue;
      if (!(await improve(removals(best, path, i)))) await visit([...path, i], reductions);
    }
  }

  for (let before: Phrase | null = null; before !== best; ) {
    before = best;
    await visit([], () => []);
    await visit([], (program, path) => replacements(program, path, simplest));
  }
  return best;
}

function at(root: Phrase, path: Path): Phrase | null {
  let part: PhrasePart | undefined = root;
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
  const parts = phrase.parts.flatMap<PhrasePart>((part) =>
    !isPhrase(part) ? [part] : part.tie === tie ? [] : [without(part, tie)],
  );
  return { ...phrase, parts };
}

/** Puts something shorter of the same sort in a phrase's place: a constant, an operand, or the body of a loop or branch. */
function replacements(program: Phrase, path: Path, simplest: ShrinkOptions["simplest"]): Phrase[] {
  const phrase = at(program, path);
  if (!phrase || phrase.sort === "other") return [];
  const { sort } = phrase;
  if (phrase.separator !== undefined) {
    // A `return` can leave its branch only if what follows the branch goes too.
    const lastButOne = phrase.parts.slice(-2, -1).filter(isPhrase);
    return lastButOne.flatMap((each) => nearest(each, sort)).map((inner) => replaced(program, path, lines([inner])));
  }
  const constants = (simplest[sort] ?? []).map((text) => ({ sort, parts: [text] }));
  const text = flatText(phrase);
  const shorter = [...constants, ...nearest(phrase, sort)].filter((each) => flatText(each).length < text.length);
  if (sort === "statement") return shorter.map((each) => replaced(program, path, lines([each])));
  // A failure that needs the same operand twice survives only if both change at once.
  return shorter.flatMap((each) => [replaced(program, path, each), replacedEverywhere(program, text, each)]);
}

function replacedEverywhere(phrase: Phrase, text: string, by: Phrase): Phrase {
  if (phrase.sort === by.sort && flatText(phrase) === text) return by;
  return { ...phrase, parts: phrase.parts.map((part) => (isPhrase(part) ? replacedEverywhere(part, text, by) : part)) };
}

function nearest(phrase: Phrase, sort: Sort): Phrase[] {
  return phrase.parts.filter(isPhrase).flatMap((part) => (part.sort === sort ? [part] : nearest(part, sort)));
}
