// From three-address code to the IR.
import type { CodeLine } from "../../../core/listing.ts";
import type { PassOver } from "../../../core/pass.ts";
import type { Diagnostic } from "../../../core/source.ts";
import { guided } from "../../../core/step.ts";
import { counted, listOf } from "../../../core/words.ts";
import { editorFor } from "../../../ir/pass.ts";
import { CFG_PASS_WORDS, cfgGuide } from "../../../tree/build-cfg.explain.ts";
import { buildCfg, emptyFunctionFor } from "../../../tree/build-cfg.ts";
import type { OwnForm, OwnForms } from "../../own-form.ts";
import { formOf } from "../../problem.ts";
import { withDriver } from "./driver.ts";
import { leadersGuide } from "./leaders.explain.ts";
import { findBlocks, type TacBlock } from "./leaders.ts";
import { readTac, type TacProgram } from "./read.ts";
import { type TacFunction, translateTac } from "./translate.ts";

class TacForm implements OwnForm {
  readonly title = "basic blocks";
  readonly warnings: readonly Diagnostic[];
  readonly translated: TacFunction;

  constructor(
    readonly program: TacProgram,
    private readonly blocks: readonly TacBlock[],
  ) {
    this.translated = translateTac(program, blocks);
    this.warnings = program.places.warnings;
  }

  get introduction(): string {
    const numbers = this.translated.tree.params.filter((input) => !this.program.arrays.has(input));
    const example = numbers.slice(0, 8).map((_, k) => k + 3);
    const inputs = ` The inputs, ${listOf(numbers)}, are 0 unless they are given, as in :run ${example.join(" ")}.`;
    return `It has ${counted(this.blocks.length, "basic block")}.${numbers.length > 0 ? inputs : ""}`;
  }

  print(): CodeLine[] {
    const { text } = this.program.places.source;
    return this.blocks.flatMap(({ label, statements }) => [
      { text: `${label}:`, block: label },
      ...statements.map((node) => ({ text: `  ${text.slice(node.span.start, node.span.end)}`, block: label, node })),
    ]);
  }
}

export const TAC_PASSES: readonly PassOver<OwnForms>[] = [
  {
    name: "leaders",
    summary: "read three-address code, and cut it into basic blocks",
    about:
      "A leader is a statement at which control may enter from elsewhere: the first one, the target of a jump, or the one after a jump. A basic block runs from a leader up to the next.",
    paper: "Aho, Lam, Sethi and Ullman, Compilers: Principles, Techniques, and Tools",
    // The blocks are still the source's own statements, which nothing runs.
    from: "source",
    to: "source",
    guides: [leadersGuide],
    *run(unit) {
      const program = readTac(unit.source);
      unit.own = new TacForm(program, yield* guided(leadersGuide, findBlocks(program)));
    },
  },
  {
    ...CFG_PASS_WORDS,
    from: "source",
    to: "ir",
    guides: [cfgGuide],
    *run(unit, context) {
      const { program, translated } = formOf(unit, TacForm);
      const { tree, outputs } = translated;
      const main = emptyFunctionFor(tree);
      unit.ir = withDriver(main, { ...program, inputs: tree.params, outputs });
      yield* guided(cfgGuide, buildCfg(tree, editorFor(main, context)));
    },
  },
];
