import type { Span } from "./source.ts";

/** One printed line of code in any form, with what it shows, so that views can link panes together. */
export interface CodeLine {
  readonly text: string;
  /** The label of the block that the line is in. */
  readonly block?: string;
  /** The instruction or statement. An instruction keeps its id from pass to pass. */
  readonly node?: { readonly id?: number; readonly span: Span };
}

/** Spelt out when it is first read, since a pane shows few lines of a long function. Read it before the next edit. */
export class InstrLine<Node extends NonNullable<CodeLine["node"]>> implements CodeLine {
  private spelt: string | undefined;

  constructor(
    readonly block: string,
    readonly node: Node,
    private readonly show: (node: Node) => string,
  ) {}

  get text(): string {
    this.spelt ??= `  ${this.show(this.node)}`;
    return this.spelt;
  }
}

export function textOf(lines: readonly CodeLine[]): string {
  return lines.map((line) => `${line.text}\n`).join("");
}
