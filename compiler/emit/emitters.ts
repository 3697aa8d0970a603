// What `build --emit` can write instead of machine code.
import type { IrModule } from "../ir/ir.ts";
import { printModule } from "../ir/print.ts";
import type { Source } from "../syntax/source.ts";

export interface Emitter {
  readonly name: string;
  readonly extension: string;
  /** Takes the IR after its last pass. */
  print(module: IrModule, source: Source): string;
}

export const EMITTERS: readonly Emitter[] = [{ name: "ir", extension: ".xir", print: printModule }];
