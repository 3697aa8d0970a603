// Makes a failing program small, by greedy reduction of its tree (Misherghi and Su, HDD: Hierarchical Delta Debugging).
// It knows no language. A candidate need not be well typed, nor end: if it is not, it does not fail in the same way,
// and is passed over. Unlike HDD, it removes one part and then twice as many each time that works, and also puts a
// smaller phrase in a phrase's place. A language adds rewrites of its own, as in C-Reduce (Regehr and others, Test-Case
// Reduction for C Compiler Bugs).
import { flatText, isPhrase, lines, type Phrase, type PhrasePart, type Sort } from "./phrase.ts";

type Path = readonly number[];
type Reductions = (program: Phrase, path: Path) => Phrase[];

/** Gives a family of simpler programs. Each is made only if it is tried. */
export type ProgramRewrite = (program: Phrase) => readonly (() => Phrase)[];

export interface ShrinkOptions {
  /** What may stand for any phrase of a sort, best first. */
  readonly simplest: Partial<Record<Sort, readonly string[]>>;
  readonly rewrites: readonly ProgramRewrite[];
  /** Asked before each attempt. */
  readonly mayGoOn: () => boolean;
}

/** Gives the last candidate that `stillFails` accepted, or else `failing` itself. */
export async function shrink(
  failing: Phrase,
  stillFails: (candidate: Phrase) => Promise<boolean>,
  { simplest, rewrites, mayGoOn }: ShrinkOptions,
): Promise<Phrase> {
  let best = failing;
  let isOver = false;
  // Those that were accepted are here too, so that rewrites cannot go round in a circle.
  const tried = new Set([digestOf(failing)]);
  async function improve(candidates: readonly Phrase[]): Promise<boolean> {
    for (const candidate of isOver ? [] : candidates) {
      const digest = digestOf(candidate);
      if (tried.has(digest)) continue;
      isOver = !mayGoOn();
      if (isOver) break;
      tried.add(digest);
      if (await stillFails(candidate)) {
        best = candidate;
        return true;
      }
    }
    return false;
  }

  /** Last parts first, since uses follow declarations. */
  async function visit(path: Path, reductions: Reductions): Promise<void> {
    while (await improve(reductions(best, path)));
    for (let end = at(best, path)?.parts.length ?? 0, count = 1; end > 0 && !isOver; ) {
      const start = Math.max(end - count, 0);
      if (await improve(removals(best, path, start, end))) [end, count] = [start, 2 * count];
      else if (count > 1) count = 1;
      else if (at(best, [...path, --end])) await visit([...path, end], reductions);
    }
  }

  /** After a success it goes on from the same place in the new family: those before it have just been refused. */
  async function rewriteAll(): Promise<void> {
    for (const rewrite of rewrites) {
      let family = isOver ? [] : rewrite(best);
      for (let k = 0; k < family.length && !isOver; ) {
        if (await improve([family[k]()])) family = rewrite(best);
        else k++;
      }
    }
  }

  for (let before: Phrase | null = null; before !== best; ) {
    before = best;
    await visit([], () => []);
    await rewriteAll();
    await visit([], (program, path) => replacements(program, path, simplest));
  }
  return best;
}

/** FNV-1a and the length, since the texts of a large program's candidates would not fit in memory. */
function digestOf(program: Phrase): string {
  const text = flatText(program);
  let hash = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
  return `${text.length} ${hash}`;
}

function at(root: Phrase, path: Path): Phrase | null {
  let part: PhrasePart | undefined = root;
  for (const i of path) part = part !== undefined && isPhrase(part) ? part.parts[i] : undefined;
  return part !== undefined && isPhrase(part) ? part : null;
}

function replaced(root: Phrase, [i, ...rest]: Path, by: Phrase): Phrase {
  return i === undefined ? by : { ...root, parts: root.parts.with(i, replaced(root.parts[i] as Phrase, rest, by)) };
}

function removals(program: Phrase, path: Path, start: number, end: number): Phrase[] {
  const parent = at(program, path);
  const gone = parent?.parts.slice(start, end) ?? [];
  if (parent?.separator === undefined || gone.length === 0 || !gone.every(isPhrase)) return [];
  const ties = gone.flatMap(({ tie }) => tie ?? []);
  return [
    ties.reduce(without, replaced(program, path, { ...parent, parts: parent.parts.toSpliced(start, end - start) })),
  ];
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
