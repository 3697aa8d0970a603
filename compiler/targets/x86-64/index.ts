// The x86-64 target, under each of its conventions.
import type { Convention, Platform, Target } from "../../machine/target/target.ts";
import { SHAPES } from "./instructions.ts";
import { meaning } from "./meaning.ts";
import { allocatable, CONVENTIONS, NAMES, R11, RSP } from "./registers.ts";
import { syntaxFor } from "./syntax.ts";
import { TILES } from "./tiles.ts";

const PLATFORM: Platform = {
  name: "x86-64",
  nodeArch: "x64",
  crossCompiler: "x86_64-linux-gnu-gcc",
  emulator: "qemu-x86_64",
  debianPackages: ["gcc-x86-64-linux-gnu", "qemu-user"],
};

function targetFor(convention: Convention): [string, Target] {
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
    syntax: syntaxFor(convention),
    platform: PLATFORM,
  };
  return [convention.name, target];
}

export const X86_64: ReadonlyMap<string, Target> = new Map(CONVENTIONS.map(targetFor));
