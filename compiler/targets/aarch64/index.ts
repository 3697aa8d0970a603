// The AArch64 target, under each of Xi's ABIs.
import type { Target } from "../../machine/target/target.ts";
import { platformOf, type System } from "../systems.ts";
import { SHAPES } from "./instructions.ts";
import { meaning } from "./meaning.ts";
import { allocatable, CONVENTIONS, LINK, NAMES, SP, X9 } from "./registers.ts";
import { syntaxFor } from "./syntax.ts";
import { TILES } from "./tiles.ts";

export function aarch64Targets(system: System): Target[] {
  const platform = platformOf({ name: "aarch64", nodeArch: "arm64", architecture: "aarch64" }, system);
  return CONVENTIONS[system.os].map((convention) => ({
    name: platform.name,
    registerNames: NAMES,
    allocatable: allocatable(convention),
    stackPointer: SP,
    linkRegister: LINK,
    calleeRegister: X9,
    convention,
    meaning,
    tiles: TILES,
    shapes: SHAPES,
    syntax: syntaxFor(convention, system.format),
    platform,
  }));
}
