import type { CodeLine } from "../core/listing.ts";
import type { Source } from "../core/source.ts";
import type { IrForms } from "../ir/pass.ts";

/** A form that belongs to one source language alone. A pass replaces it, and never changes the one that it found. */
export interface OwnForm {
  readonly title: string;
  print(): CodeLine[];
}

export interface OwnForms extends IrForms {
  readonly source: Source;
  own: OwnForm | null;
}
