import type { Platform } from "../../compiler/machine/target/target.ts";

export function isHost(platform: Platform): boolean {
  return process.platform === "linux" && process.arch === platform.nodeArch;
}

/** A cross compiler is named for its triple, as in aarch64-linux-gnu-gcc. */
export function tripleOf(platform: Platform): string {
  return platform.crossCompiler.replace(/-[^-]+$/, "");
}
