// How a student may have come to a wrong count: what else has just that number, or makes up the difference.
import { subjectsOf, wordsOf } from "../../compiler/core/explanation.ts";
import { addTo, entryFor } from "../../compiler/core/maps.ts";
import type { Step } from "../../compiler/core/step.ts";
import { shortened } from "../../compiler/core/words.ts";
import { showField } from "./events.ts";

/** Leaves room for a lead, within the rows of feedback. */
const LONGEST_EXAMPLE = 170;

interface Uncounted {
  count: number;
  readonly example: string;
}

/** Takes in a pass's steps as they come, since their words need the state of that moment. */
export class StepTally {
  /** Of the steps that count. */
  readonly sentences: string[] = [];
  /** The steps that do not count, by kind. */
  private readonly uncounted = new Map<string, Uncounted>();
  /** For each field of the steps that count, the value or block that it names in each. */
  private readonly names = new Map<string, string[]>();

  /** A step of these kinds may still fail a condition, and not count. */
  constructor(private readonly kinds: readonly string[]) {}

  add(step: Step, counts: boolean): void {
    const { event, guide } = step;
    if (counts) {
      this.sentences.push(wordsOf(step));
      const { values, blocks } = subjectsOf(event);
      for (const [field, value] of Object.entries(event)) {
        const name = showField(value);
        if (typeof name === "string" && (values.has(name) || blocks.has(name))) addTo(this.names, field, name);
      }
    } else if (this.isLookalike(event.kind, guide)) {
      entryFor(this.uncounted, event.kind, () => ({ count: 0, example: wordsOf(step) })).count++;
    }
  }

  miscount(given: number): string | null {
    const excess = given - this.sentences.length;
    if (excess > 0) {
      const extra = [...this.uncounted.values()].find(({ count }) => count >= excess);
      return extra ? `Did you count this one? It does not belong: ${shortened(extra.example, LONGEST_EXAMPLE)}` : null;
    }
    const names = [...this.names.values()].find((all) => all.length === given - excess && new Set(all).size === given);
    const repeated = names?.find((name, index) => names.indexOf(name) < index);
    return repeated === undefined ? null : `Did you count ${repeated} just once? It comes up more than once.`;
  }

  /** Of a kind that is counted here, or another outcome that the same algorithm keeps a tally of. */
  private isLookalike(kind: string, { words, tally = {} }: Step["guide"]): boolean {
    return this.kinds.includes(kind) || (kind in tally && this.kinds.some((wanted) => wanted in words));
  }
}

/** `found` are the lines that count, after `pass`, and `now` those that would count at present. */
export function miscountOfLines(
  given: number,
  found: readonly string[],
  now: readonly string[],
  pass: string | undefined,
): string | null {
  if (given > 0 && given === now.length)
    return `${given} is how many the code has now. By the end of ${pass}, some have ${given > found.length ? "gone" : "been added"}.`;
  const repeated = found.find((text, index) => found.indexOf(text) < index);
  if (given === new Set(found).size) return `Did you count ${repeated} just once? It stands on more than one line.`;
  return null;
}
