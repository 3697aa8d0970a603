import type { CodeLine } from "../core/listing.ts";
import type { Diagnostic, Source } from "../core/source.ts";
import type { IrForms } from "../ir/pass.ts";

/** An intermediate form of one source language. A pass replaces it, and never changes the one that it found. */
export interface OwnForm {
  readonly title: string;
  readonly warnings?: readonly Diagnostic[];
  /** What to tell of the file when it is loaded. */
  readonly introduction?: string;
  /** What the file says that it is run with. */
  readonly usualArguments?: readonly string[];
  /** Throws `ArgumentError` if the program cannot be started with these. */
  checkArguments?(words: readonly string[]): void;
  print(): CodeLine[];
}

export interface OwnForms extends IrForms {
  readonly source: Source;
  own: OwnForm | null;
}
