// The front end of .lam files.
import { invariant } from "../../core/invariant.ts";
import type { PassContext, PassOver } from "../../core/pass.ts";
import { guided, type Walk } from "../../core/step.ts";
import type { IrFunction } from "../../ir/ir.ts";
import { editorFor } from "../../ir/pass.ts";
import type { OwnForms } from "../own-form.ts";
import { closureGuide } from "./closures/closure.explain.ts";
import { convertClosures } from "./closures/closure.ts";
import { hoistGuide } from "./closures/hoist.explain.ts";
import { hoist } from "./closures/hoist.ts";
import { cpsGuide } from "./cps/cps.explain.ts";
import { convertToCps } from "./cps/cps.ts";
import { NameSupply } from "./cps/name-supply.ts";
import { reduceGuide } from "./cps/reduce.explain.ts";
import { reduce, Substitution } from "./cps/reduce.ts";
import { type CpsProgram, HALT, slotOf } from "./cps/term.ts";
import { SourceForm, TermForm } from "./forms.ts";
import { parse } from "./syntax/parser.ts";
import { resolveNamesGuide } from "./syntax/resolve.explain.ts";
import { resolveNames } from "./syntax/resolve.ts";
import { type AddFunction, Builder, Linkage } from "./translate/builder.ts";
import { irgenGuide } from "./translate/irgen.explain.ts";
import { FunctionGenerator, functionName } from "./translate/irgen.ts";
import { SHOW, writeShow } from "./translate/print-result.ts";
import { Representation } from "./translate/representation.ts";

const ON_CPS = { paper: "Myers, Compiling with continuations", from: "own", to: "own" } as const;

export const LAM_PASSES: readonly PassOver<OwnForms>[] = [
  {
    name: "parse",
    summary: "build the λ-term, and resolve its names",
    about:
      "The parser spells out every abbreviation, so that each function has one parameter. Then each use of a name is tied to the innermost binding of it.",
    from: "source",
    to: "own",
    guides: [resolveNamesGuide],
    *run(unit) {
      const program = parse(unit.source);
      unit.own = new SourceForm(program, new Set());
      unit.own = new SourceForm(program, yield* guided(resolveNamesGuide, resolveNames(unit.source, program)));
    },
  },
  {
    name: "cps",
    summary: "convert to continuation-passing style",
    about:
      "Each expression is told what to do with its value: its continuation. Afterwards no call returns, every intermediate value has a name, and the order of evaluation is written down.",
    ...ON_CPS,
    guides: [cpsGuide],
    *run(unit) {
      invariant(unit.own instanceof SourceForm, "missing λ-term");
      const { program, names } = unit.own;
      const supply = new NameSupply(names);
      const main = slotOf({ kind: "pending", expr: program, k: HALT, span: program.span });
      unit.own = new TermForm("CPS", { functions: [], main }, supply.names);
      yield* guided(cpsGuide, convertToCps(program, main, supply));
    },
  },
  {
    name: "reduce",
    summary: "reduce the administrative λs, and find tail calls",
    about:
      "The conversion makes many continuations that are applied on the spot, and β-reduction removes them. η-reduction removes those that only pass a value on, which turns a last call into a tail call.",
    ...ON_CPS,
    guides: [reduceGuide],
    *run(unit) {
      const { term, names } = copyOfTerm(unit);
      const substitution = new Substitution();
      unit.own = new TermForm("reduced CPS", term, names, substitution);
      yield* guided(reduceGuide, reduce(term.main, substitution));
    },
  },
  {
    name: "closure",
    summary: "close each function over its free variables",
    about:
      "A function that is used as a value becomes a pair of code and an environment that holds its free variables. One that is only called gets them as extra arguments.",
    ...ON_CPS,
    guides: [closureGuide],
    *run(unit) {
      const { term, names } = copyOfTerm(unit);
      const supply = new NameSupply(names);
      unit.own = new TermForm("closed CPS", term, supply.names);
      yield* guided(closureGuide, convertClosures(term.main, supply));
    },
  },
  {
    name: "hoist",
    summary: "move every function to the top level",
    about:
      "A closed function does not depend on where it stands. Once all are at the top level, the program is a list of labelled pieces of code, as assembly is.",
    ...ON_CPS,
    guides: [hoistGuide],
    *run(unit) {
      const { term, names } = copyOfTerm(unit);
      unit.own = new TermForm("hoisted CPS", term, names);
      yield* guided(hoistGuide, hoist(term));
    },
  },
  {
    name: "irgen",
    summary: "turn continuations into blocks, returns and jumps",
    about:
      "A function's continuation is its return address, and a local one is a block. Values get tags, which are checked before use, unless they are sure to be integers.",
    paper: "Kelsey, A Correspondence between Continuation Passing Style and Static Single Assignment Form",
    from: "own",
    to: "ir",
    guides: [irgenGuide],
    run: generateIr,
  },
];

/** A shallow copy for a pass to work down from, which leaves the last pass's term as it was. */
function copyOfTerm({ own }: OwnForms): { term: CpsProgram; names: ReadonlySet<string> } {
  invariant(own instanceof TermForm, "missing CPS term");
  return { term: { functions: [...own.term.functions], main: { ...own.term.main } }, names: own.names };
}

function* generateIr(unit: OwnForms, context: PassContext): Walk {
  const { term } = copyOfTerm(unit);
  const representation = new Representation(term);
  const linkage = new Linkage();
  const functions: IrFunction[] = [];
  unit.ir = { functions, externs: linkage.externs, data: linkage.data };
  const addFunction: AddFunction = (header, params) => {
    const fn: IrFunction = { ...header, params, blocks: [], ssa: false, annotations: null };
    functions.push(fn);
    return new Builder(editorFor(fn, context), linkage);
  };
  const named = [...term.functions, null].map((lambda) => ({ name: functionName(lambda), lambda }));
  for (const { lambda } of context.each(named)) {
    const generator = new FunctionGenerator(lambda, lambda?.body ?? term.main, representation, addFunction);
    yield* guided(irgenGuide, generator.run());
  }
  if (representation.hasTag(HALT)) for (const _ of context.each([{ name: SHOW }])) writeShow(addFunction);
}
