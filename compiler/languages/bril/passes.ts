// The front end of Bril files. Filters go between its two passes.
import { atOnce, type PassOver } from "../../core/pass.ts";
import { guided } from "../../core/step.ts";
import type { IrFunction } from "../../ir/ir.ts";
import type { Extern } from "../../ir/module.ts";
import { editorFor } from "../../ir/pass.ts";
import { CFG_PASS_WORDS } from "../../tree/build-cfg.explain.ts";
import type { OwnForms } from "../own-form.ts";
import { Places } from "../places.ts";
import { formOf } from "../problem.ts";
import { argumentsInComment } from "./arguments.ts";
import { mainOf } from "./bril.ts";
import { BrilForm } from "./form.ts";
import { isBrilJson, readBril } from "./read/read.ts";
import { driverFor } from "./translate/driver.ts";
import { headerFor } from "./translate/names.ts";
import { brilCfgGuide } from "./translate/translate.explain.ts";
import { BrilTranslator } from "./translate/translate.ts";

const parsePass: PassOver<OwnForms> = {
  name: "parse",
  summary: "read Bril, and check that it is well formed",
  about:
    "Each variable must keep one type, and every label and function must exist. After this pass the program runs as it is written, with Bril's own count of instructions.",
  ...atOnce("source", "own", ({ source }: OwnForms) => {
    const places = new Places(source);
    return new BrilForm(
      readBril(source, places),
      isBrilJson(source) ? [] : argumentsInComment(source),
      places.warnings,
    );
  }),
};

const translatePass: PassOver<OwnForms> = {
  ...CFG_PASS_WORDS,
  from: "own",
  to: "ir",
  guides: [brilCfgGuide],
  *run(unit, context) {
    const { program } = formOf(unit, BrilForm);
    const main = mainOf(program);
    const driver = main && driverFor(main);
    const [functions, externs]: [IrFunction[], Extern[]] = [[], [...(driver?.externs ?? [])]];
    unit.ir = { functions, externs, data: driver?.data ?? [] };
    // Without a main, the file is a library, and none of its functions is dead.
    const headers = program.map((written) => ({ written, ...headerFor(written, main ? context.options.roots : null) }));
    for (const { written, ...header } of context.each(headers)) {
      const fn: IrFunction = { ...header, params: [], blocks: [], ssa: false, annotations: null };
      functions.push(fn);
      yield* guided(brilCfgGuide, new BrilTranslator(written, editorFor(fn, context), externs).translate());
    }
    functions.push(...(driver?.functions ?? []));
  },
};

export const BRIL_PASSES: readonly PassOver<OwnForms>[] = [parsePass, translatePass];
