// Trees and automata as plain data, for whatever draws them.
import type { Span } from "./source.ts";

export interface TreeFigure {
  readonly label: string;
  readonly children: readonly TreeFigure[];
  readonly span?: Span;
  /** The step is about this node. */
  readonly isCurrent?: boolean;
  /** More children may come. */
  readonly isOpen?: boolean;
}

export interface StateFigure {
  readonly name: string;
  readonly accepts: boolean;
  /** The one that a scanner accepts here. */
  readonly token?: string;
  /** What it stands for: a token, a set of states, or items. An array will do; a long list spells a line when asked. */
  readonly contents: { readonly length: number; at(index: number): string | undefined };
  readonly edges: () => readonly { readonly label: string; readonly to: number }[];
}

export interface AutomatonFigure {
  readonly title: string;
  /** The first is the start. */
  readonly states: readonly StateFigure[];
}
