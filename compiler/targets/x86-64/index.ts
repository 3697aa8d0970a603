// The x86-64 target, under each of its conventions.
import type { Target } from "../../machine/target/target.ts";
import { platformOf, type System } from "../systems.ts";
import { SHAPES } from "./instructions.ts";
import { meaning } from "./meaning.ts";
import { allocatable, CONVENTIONS, NAMES, R11, RSP } from "./registers.ts";
import { syntaxFor } from "./syntax.ts";
import { TILES } from "./tiles.ts";

export function x86Targets(system: System): Target[] {
  const platform = platformOf({ name: "x86-64", nodeArch: "x64", architecture: "x86_64" }, system);
  return CONVENTIONS.map((convention) => ({
    name: platform.name,
    registerNames: NAMES,
    allocatable: allocatable(convention),
    stackPointer: RSP,
    linkRegister: null,
    calleeRegister: R11,
    convention,
    meaning,
    tiles: TILES,
    shapes: SHAPES,
    syntax: syntaxFor(convention, system.format),
    platform,
  }));
}
