// How a student plays an algorithm. Where any of several things could come next, the algorithm makes its own choice and
// then asks a `Chooser`, which may put the student's in its place. A plain build has none, and asks nothing.
import type { Step, Walk } from "./step.ts";

/** A choice of the student's. It is plain data among the options, so every replay makes it again. */
export interface Override {
  /** Null in a textbook problem. */
  readonly fn: string | null;
  /** How many of the function's open choices come before it. */
  readonly turn: number;
  readonly name: string;
}

export interface Choosable {
  readonly name: string;
  /** Other names that mean it, such as those of the nodes that were merged into it. */
  readonly aliases: readonly string[];
}

export interface LegalOption extends Choosable {
  /** What the algorithm goes by, under the heading of each figure. */
  readonly weights: Readonly<Record<string, number | string>>;
}

export interface IllegalOption extends Choosable {
  /** A whole sentence. */
  readonly reason: string;
}

/** What can be chosen at one turn. */
export interface Alternatives<T> {
  /** The kind of step that it decides. */
  readonly kind: string;
  readonly question: string;
  /** How the algorithm itself decides, as a sentence. */
  readonly rule: string;
  readonly legal: readonly (LegalOption & { readonly item: T })[];
  /** Holds only while the algorithm stands at this turn. */
  readonly illegal: () => IllegalOption[];
}

export interface OpenChoice extends Omit<Alternatives<unknown>, "legal" | "illegal"> {
  readonly fn: string | null;
  readonly turn: number;
  readonly legal: readonly LegalOption[];
  readonly illegal: readonly IllegalOption[];
  /** The name of the algorithm's own choice. */
  readonly usual: string;
}

/** Hears of each turn, and spells out only the one that it wants. */
export type ChoiceListener = (spell: () => OpenChoice) => void;

/** The algorithm's end: it gives its state and its own choice, and goes on with the answer. */
export type Choose<Situation, T> = (situation: Situation, usual: T) => T;

/** The event that follows a choice other than the algorithm's own has this, so that its words give no false reason. */
export interface Overruled {
  readonly overruled?: true;
}

/** It counts turns, so it serves one run of an algorithm on one function. */
export class Chooser {
  private turn = 0;
  private untold: { readonly name: string; readonly usual: string } | null = null;

  constructor(
    private readonly fn: string | null,
    private readonly overrides: readonly Override[],
    private readonly listener: ChoiceListener | null,
  ) {}

  /** For a replay that nobody listens to. */
  again(): Chooser {
    return new Chooser(this.fn, this.overrides, null);
  }

  /** An override that names no legal option was made for other code, and is passed over. */
  among<Situation, T>(alternativesIn: (situation: Situation) => Alternatives<T>): Choose<Situation, T> {
    return (situation, usual) => {
      const { fn } = this;
      const turn = this.turn++;
      const nameIn = ({ legal }: Alternatives<T>): string => legal.find(({ item }) => item === usual)?.name ?? "";
      this.listener?.(() => {
        const all = alternativesIn(situation);
        const legal = all.legal.map(({ name, aliases, weights }) => ({ name, aliases, weights }));
        return { ...all, fn, turn, legal, illegal: all.illegal(), usual: nameIn(all) };
      });
      const override = this.overrides.find((one) => one.turn === turn);
      if (!override) return usual;
      const all = alternativesIn(situation);
      const chosen = all.legal.find(({ name }) => name === override.name);
      if (!chosen) return usual;
      this.untold = { name: chosen.name, usual: nameIn(all) };
      return chosen.item;
    };
  }

  /** The same steps, where each that carries out a choice of the student's says so. */
  *crediting(steps: Walk): Walk {
    for (const step of steps) {
      const { untold } = this;
      this.untold = null;
      yield untold ? credited(step, untold.name, untold.usual) : step;
    }
  }
}

function credited({ guide, event, state }: Step, name: string, usual: string): Step {
  const lead = `You chose ${name}${name === usual ? ", as the compiler would" : `; the compiler would choose ${usual}`}.`;
  const words = (one: never, all: never): string => `${lead} ${guide.words[event.kind](one, all)}`;
  const overruled: Overruled = name === usual ? {} : { overruled: true };
  return {
    guide: { ...guide, words: { ...guide.words, [event.kind]: words } },
    event: { ...event, ...overruled },
    state,
  };
}

/** The algorithm's steps, with the student's choices if there are any. */
export function played(chooser: Chooser | null, steps: Walk): Walk {
  return chooser ? chooser.crediting(steps) : steps;
}
