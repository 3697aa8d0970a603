// What a unit holds of a .lam file. Both forms are printed on demand, so a pass that is paused shows its work so far.
import type { CodeLine } from "../../core/listing.ts";
import type { OwnForm } from "../own-form.ts";
import { printTerm } from "./cps/print-term.ts";
import type { Substitution } from "./cps/reduce.ts";
import type { CpsProgram } from "./cps/term.ts";
import type { Expr } from "./syntax/ast.ts";
import { printSource } from "./syntax/print-source.ts";

export class SourceForm implements OwnForm {
  readonly title = "λ-term";

  constructor(
    readonly program: Expr,
    /** Those that new variables must avoid. */
    readonly names: ReadonlySet<string>,
  ) {}

  print(): CodeLine[] {
    return printSource(this.program);
  }
}

export class TermForm implements OwnForm {
  constructor(
    readonly title: string,
    readonly term: CpsProgram,
    readonly names: ReadonlySet<string>,
    private readonly substitution?: Substitution,
  ) {}

  print(): CodeLine[] {
    return printTerm(this.term, this.substitution);
  }
}
