import type { TestContext } from "vitest";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { findCompiler, findEmulator, findExecutable } from "../../runtime/toolchain/tools.ts";

/** Skips the running test, saying why. Under CI=true it fails instead. */
export function skipWithout(context: TestContext, what: string): never {
  if (process.env.CI === "true") throw new Error(`${what} is missing, and CI may not skip this test`);
  return context.skip(`${what} is missing`);
}

/** Call first in a test, or in `beforeEach`: `test("…", (context) => { needs(context, "clang"); … })`. */
export function needs(context: TestContext, ...tools: string[]): void {
  for (const tool of tools) if (findExecutable(tool) === undefined) skipWithout(context, tool);
}

/** Needs whatever builds and runs the platform's code on this host. */
export function needsPlatform(context: TestContext, platform: Platform): void {
  try {
    findEmulator(platform);
    findCompiler(platform);
  } catch (error) {
    skipWithout(context, `a toolchain (${error.message})`);
  }
}

/** For a test of what only some systems have, such as signals or /dev/full. */
export function needsSystem(context: TestContext, system: "Linux" | "POSIX"): void {
  if (system === "Linux" ? process.platform !== "linux" : process.platform === "win32") skipWithout(context, system);
}
