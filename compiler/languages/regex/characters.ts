// Sets of characters, and the classes of those that no expression of a file tells apart.
import { entryFor } from "../../core/maps.ts";
import { lastAtMost } from "../../core/sorted.ts";

/** Both ends are included. */
export type CharacterRange = readonly [first: number, last: number];
/** Ascending, and with a gap after each. */
export type CharacterSet = readonly CharacterRange[];

const LAST_CHARACTER = 0x10ffff;

export function setOfRanges(ranges: readonly CharacterRange[]): CharacterSet {
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complementOf(set: CharacterSet): CharacterSet {
  const firsts = [0, ...set.map(([, last]) => last + 1)];
  const gaps = firsts.map((first, k): CharacterRange => [first, (set[k]?.[0] ?? LAST_CHARACTER + 1) - 1]);
  return gaps.filter(([first, last]) => first <= last);
}

const SPELLINGS: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", " ": "␣", ε: "\\ε" };

export function showCharacter(code: number): string {
  const character = String.fromCodePoint(code);
  return SPELLINGS[character] ?? (/[\p{C}\p{Z}\p{M}]/u.test(character) ? `\\u{${code.toString(16)}}` : character);
}

export function showCharacters(set: CharacterSet): string {
  if (set.length === 1 && set[0][0] === set[0][1]) return showCharacter(set[0][0]);
  const isNegated = set.at(-1)?.[1] === LAST_CHARACTER;
  const spell = (code: number): string => showCharacter(code).replace(/^[-^\]\\]$/, "\\$&");
  const parts = (isNegated ? complementOf(set) : set).map(([first, last]) =>
    first === last ? spell(first) : spell(first) + (last > first + 1 ? "-" : "") + spell(last),
  );
  return `[${isNegated ? "^" : ""}${parts.join("")}]`;
}

export class Alphabet {
  /** In the order of their first characters. What no set holds is in none. */
  readonly classes: CharacterSet[];
  /** The sets' ends cut the characters into intervals, which start here. */
  private readonly starts: readonly number[];
  private readonly classByInterval: readonly number[];

  constructor(sets: readonly CharacterSet[]) {
    this.starts = [...new Set(sets.flat().flatMap(([first, last]) => [first, last + 1]))].sort((a, b) => a - b);
    // Each set splits the groups that it overlaps. Group 0 is in no set.
    const groups = this.starts.map(() => 0);
    let groupCount = 1;
    for (const set of sets) {
      const parts = new Map<number, number>();
      for (const interval of this.intervalsOf(set))
        groups[interval] = entryFor(parts, groups[interval], () => groupCount++);
    }
    const numbers = new Map<number, number>();
    this.classByInterval = groups.map((group) => (group === 0 ? -1 : entryFor(numbers, group, () => numbers.size)));
    const ranges = Array.from(numbers, (): CharacterRange[] => []);
    for (const [k, number] of this.classByInterval.entries())
      ranges[number]?.push([this.starts[k], this.starts[k + 1] - 1]);
    this.classes = ranges.map(setOfRanges);
  }

  /** -1 if it is in none. */
  classOf(code: number): number {
    return this.classByInterval[lastAtMost(this.starts, code, Number)] ?? -1;
  }

  classesIn(set: CharacterSet): number[] {
    return [...new Set(this.intervalsOf(set).map((interval) => this.classByInterval[interval]))];
  }

  show(classes: readonly number[]): string {
    return showCharacters(setOfRanges(classes.flatMap((number) => this.classes[number])));
  }

  private intervalsOf(set: CharacterSet): number[] {
    const intervals: number[] = [];
    for (const [first, last] of set)
      for (let k = lastAtMost(this.starts, first, Number); this.starts[k] <= last; k++) intervals.push(k);
    return intervals;
  }
}
