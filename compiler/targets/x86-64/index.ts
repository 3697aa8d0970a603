// The x86-64 target, under each of its conventions.
import { COPY } from "../../ir/library.ts";
import { OUT_OF_BOUNDS } from "../../machine/emit-syntax.ts";
import type { Convention, Platform, Target } from "../../machine/target.ts";
import { ALLOCATE } from "../../select/lower.ts";
import { SHAPES } from "./instructions.ts";
import { meaning } from "./meaning.ts";
import { allocatable, MICROSOFT, NAMES, R11, RSP, SYSTEM_V, SYSTEM_V_2019 } from "./registers.ts";
import { syntaxFor } from "./syntax.ts";
import { TILES } from "./tiles.ts";

const PLATFORM: Platform = {
  name: "x86-64",
  nodeArch: "x64",
  crossCompiler: "x86_64-linux-gnu-gcc",
  emulator: "qemu-x86_64",
  debianPackages: ["gcc-x86-64-linux-gnu", "qemu-user"],
};

function under(convention: Convention, renamed: Readonly<Record<string, string>>): [string, Target] {
  const target: Target = {
    name: PLATFORM.name,
    registerNames: NAMES,
    allocatable: allocatable(convention),
    stackPointer: RSP,
    linkRegister: null,
    calleeRegister: R11,
    convention,
    meaning,
    tiles: TILES,
    shapes: SHAPES,
    syntax: syntaxFor(convention, new Map(Object.entries(renamed))),
    platform: PLATFORM,
  };
  return [convention.name, target];
}

export const X86_64: ReadonlyMap<string, Target> = new Map([
  under(SYSTEM_V, {}),
  under(SYSTEM_V_2019, { [ALLOCATE.linkName]: "_xi_alloc", [OUT_OF_BOUNDS]: "_xi_out_of_bounds" }),
  under(MICROSOFT, { [COPY.linkName]: "_I_memcpy" }),
]);
