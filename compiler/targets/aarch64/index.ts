// The AArch64 target, under each of Xi's ABIs.
import type { Platform, Target } from "../../machine/target/target.ts";
import { SHAPES } from "./instructions.ts";
import { meaning } from "./meaning.ts";
import { ALLOCATABLE, CONVENTIONS, LINK, NAMES, SP, X9 } from "./registers.ts";
import { syntaxFor } from "./syntax.ts";
import { TILES } from "./tiles.ts";

const PLATFORM: Platform = {
  name: "aarch64",
  nodeArch: "arm64",
  crossCompiler: "aarch64-linux-gnu-gcc",
  emulator: "qemu-aarch64",
  debianPackages: ["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"],
};

export const AARCH64: ReadonlyMap<string, Target> = new Map(
  CONVENTIONS.map((convention): [string, Target] => [
    convention.name,
    {
      name: PLATFORM.name,
      registerNames: NAMES,
      allocatable: ALLOCATABLE,
      stackPointer: SP,
      linkRegister: LINK,
      calleeRegister: X9,
      convention,
      meaning,
      tiles: TILES,
      shapes: SHAPES,
      syntax: syntaxFor(convention),
      platform: PLATFORM,
    },
  ]),
);
