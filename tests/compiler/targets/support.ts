import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { targetFor } from "../../../compiler/targets/index.ts";
import { compile, pipelineFor } from "../../support/compile.ts";

export const emit = (text, options = {}) => compile(text, { at: "emit", roots: null, ...options });
export const c = (text) => ({ text, extension: ".c" });
export const platformOf = (settings) => targetFor(pipelineFor("", { settings }).setting).platform;

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "xi-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
