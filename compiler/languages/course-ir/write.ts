// Writes our IR, in SSA form or not, as the lowered IR of Cornell's CS 4120, with `_ARG0`, `_RET0` and the run-time
// names of 2019. Ensures that a course's simulator can run it: only its nodes, and no label twice in the file.
import { entryFor } from "../../core/maps.ts";
import type { IrModule } from "../../ir/ir.ts";
import { COPY } from "../../ir/library.ts";
import { type Datum, INITIALIZER, MAIN, WORD_BYTES } from "../../ir/module.ts";
import type { Namer } from "../../output/namer.ts";
import { courseNamer } from "./names.ts";
import { FunctionWriter } from "./write-function.ts";
import { copyFunction, functionText, onceFunction } from "./write-helpers.ts";

export function writeCourseIr(module: IrModule, unitName: string): string {
  const file = new CourseFile(module);
  const start = file.initialization();
  // The course has no code that runs before `main`, so each entry point of the file begins with the initialization.
  const hasMain = module.functions.some(({ linkName }) => linkName === MAIN);
  const functions = module.functions.map((fn) => {
    const isEntryPoint = hasMain ? fn.linkName === MAIN : fn.exported;
    return functionText(fn.linkName, new FunctionWriter(fn, file).write(isEntryPoint ? start : []));
  });
  const name = courseNamer().fresh(unitName);
  return `${[`(COMPUNIT ${name}`, ...file.data, ...functions, ...file.helpers].join("\n")})\n`;
}

export class CourseFile {
  readonly data: string[] = [];
  readonly helpers: string[] = [];
  /** Labels, functions and data share one name space. */
  readonly globals: Namer;
  private readonly linkNames: ReadonlyMap<string, string>;
  private readonly addresses = new Map<string, string>();
  private readonly helperNames = new Map<string, string>();

  constructor(private readonly module: IrModule) {
    this.linkNames = new Map([...module.externs, ...module.functions].map(({ name, linkName }) => [name, linkName]));
    this.globals = courseNamer(this.linkNames.values());
    for (const datum of module.data) this.addDatum(datum);
  }

  /** The expression for a symbol of the module. */
  address(name: string): string {
    const linkName = this.linkNames.get(name) ?? name;
    return entryFor(this.addresses, name, () =>
      linkName === COPY.linkName ? `(NAME ${this.helper("_copy", copyFunction)})` : `(NAME ${linkName})`,
    );
  }

  /** The name of a function that is added to the file when it is first needed. */
  helper(wanted: string, write: (name: string) => string): string {
    return entryFor(this.helperNames, wanted, () => {
      const name = this.globals.fresh(wanted);
      this.helpers.push(write(name));
      return name;
    });
  }

  /** The call that makes the global arrays and stores the addresses that DATA cannot hold, if there is need of one. */
  initialization(): string[] {
    const statements = this.module.data.flatMap(({ name, words }) =>
      words.flatMap((word, k) => {
        const place = k === 0 ? this.address(name) : `(ADD ${this.address(name)} (CONST ${k * WORD_BYTES}))`;
        return word.kind === "symbol" ? [`(MOVE (MEM ${place}) ${this.address(word.name)})`] : [];
      }),
    );
    if (this.linkNames.has(INITIALIZER)) statements.push(`(CALL_STMT ${this.address(INITIALIZER)})`);
    if (statements.length === 0) return [];
    const flag = this.globals.fresh("_initialized");
    this.data.push(`  (DATA ${flag} (0))`);
    return [`(CALL_STMT (NAME ${this.helper("_initialize", (name) => onceFunction(name, flag, statements))}))`];
  }

  private addDatum({ name, kind, words }: Datum): void {
    const symbol = this.globals.fresh(name);
    // The word after the empty array's length keeps its address from being another datum's too.
    const numbers = kind === "empty" ? [0, 0] : words.map((word) => (word.kind === "const" ? word.value : 0));
    this.data.push(`  (DATA ${symbol} (${numbers.join(" ")}))`);
    this.addresses.set(name, kind === "empty" ? `(ADD (NAME ${symbol}) (CONST ${WORD_BYTES}))` : `(NAME ${symbol})`);
  }
}
