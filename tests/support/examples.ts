import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";

export const examplePath = (name) => join(packageRoot(), "examples", name);
export const example = (name) => readFileSync(examplePath(name), "utf8");
export const XI_EXAMPLES = readdirSync(examplePath("")).filter((name) => name.endsWith(".xi"));
