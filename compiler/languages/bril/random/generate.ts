// Writes a random Bril program that is well defined, takes no arguments and ends.
import type { Random } from "../../../core/random.ts";
import { BodyGenerator, type BrilExtension, type DrawnBrilSignature } from "./body.ts";

export const BRIL_EXTENSIONS: readonly BrilExtension[] = ["memory", "char", "ssa"];

/** It uses the core, and each of `allowed` about every other time. */
export function generateBril(random: Random, allowed: readonly BrilExtension[]): string {
  const extensions = allowed.filter(() => random.chance(0.5));
  const scalars = ["int", "int", "int", "bool", extensions.includes("char") ? "char" : "int"] as const;
  const types = [...scalars, extensions.includes("memory") ? "ptr<int>" : "int"] as const;
  const others = random.several(0, 2, (k): DrawnBrilSignature => {
    const params = random.several(0, 3, () => random.pick(types));
    return { name: "fg"[k], params, result: random.chance(0.8) ? random.pick(scalars) : null };
  });
  const functions = [...others, { name: "main", params: [], result: null }].map((own, k) => {
    const body = new BodyGenerator(random, extensions, own, others.slice(0, k));
    const params = body.generate(random.pick([4, 6, 10, 14]));
    return [`@${own.name}(${params.join(", ")})${own.result ? `: ${own.result}` : ""} {`, ...body.lines, "}\n"].join(
      "\n",
    );
  });
  return functions.join("");
}
