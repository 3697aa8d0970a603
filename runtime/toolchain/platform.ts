import type { Os, Platform } from "../../compiler/machine/target/target.ts";
import { PLATFORMS } from "../../compiler/targets/index.ts";

const SYSTEMS: Partial<Record<NodeJS.Platform, Os>> = { linux: "linux", darwin: "macos" };

/** Undefined on a system that no code can be made for, such as Windows. */
export function hostOs(): Os | undefined {
  return SYSTEMS[process.platform];
}

export function isHost(platform: Platform): boolean {
  return platform.os === hostOs() && platform.nodeArch === process.arch;
}

/** This machine's, or else the nearest: the first with its processor, or the first of all. */
export function defaultPlatform(): Platform {
  return PLATFORMS.find(isHost) ?? PLATFORMS.find(({ nodeArch }) => nodeArch === process.arch) ?? PLATFORMS[0];
}
