// A compilation whose result is Bril, and not machine code.
import { OptionError } from "../core/errors.ts";
import type { BrilProgram } from "../languages/bril/bril.ts";
import { BrilForm } from "../languages/bril/form.ts";
import { brilJson, brilText } from "../languages/bril/print.ts";
import { writeBril } from "../languages/bril/write/write.ts";
import type { Options } from "./options.ts";
import type { Unit } from "./unit.ts";

export const BRIL_FORMATS = [
  { name: "bril", extension: ".bril", print: brilText },
  { name: "bril-json", extension: ".json", print: brilJson },
] as const;

/** In Bril each step of an address is an instruction, so none is left to its load. */
const NO_ADDRESS_MODES = { osr: "always", motion: "always", addresses: "hoist" };

/** Bril has no `select`, and no shifts or unsigned division, so by default no pass makes them. */
export function withDefaultsForBril(options: Options): Options {
  const switched = options.passes ? options.switched : { select: false, ...options.switched };
  return { ...options, switched, settings: { division: "keep", ...NO_ADDRESS_MODES, ...options.settings } };
}

/** The unit's IR as Bril or, before there is IR, the Bril that it has. */
export function brilOf({ own, ir, source }: Unit, { level, passes }: Options): BrilProgram {
  if (!(own instanceof BrilForm))
    throw new OptionError(`only a Bril program can be written as Bril, and ${source.path} is none`);
  return ir ? writeBril(ir, own, level > 0 && passes === null) : own.program;
}
