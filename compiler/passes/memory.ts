import { aliasGuide } from "../analysis/alias.explain.ts";
import { walkAliases } from "../analysis/alias-walk.ts";
import type { Analysis, Pass } from "../pass.ts";
import { guided } from "../step.ts";

export const MEMORY_PASSES: readonly Pass[] = [];

export const MEMORY_ANALYSES: readonly Analysis[] = [
  {
    name: "alias",
    summary: "which arrays an address may point into, and what each function reads and writes",
    guides: [aliasGuide],
    run: (fn, module) => guided(aliasGuide, walkAliases(fn, module)),
  },
];
