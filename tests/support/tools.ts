import type { TestContext } from "vitest";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { isHost } from "../../runtime/toolchain/platform.ts";
import { findExecutable } from "../../runtime/toolchain/tools.ts";

/** Skips the running test, saying why. Under CI=true it fails instead. */
export function skipWithout(context: TestContext, what: string): never {
  if (process.env.CI === "true") throw new Error(`${what} is not installed, and CI may not skip this test`);
  return context.skip(`${what} is not installed`);
}

/** Call first in a test, or in `beforeEach`: `test("…", (context) => { needs(context, "clang"); … })`. */
export function needs(context: TestContext, ...tools: string[]): void {
  for (const tool of tools) if (findExecutable(tool) === undefined) skipWithout(context, tool);
}

/** Needs whatever builds and runs the platform's code on this host. */
export function needsPlatform(context: TestContext, platform: Platform): void {
  needs(context, ...(isHost(platform) ? ["cc"] : [platform.crossCompiler, platform.emulator]));
}
