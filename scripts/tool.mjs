// `tool.mjs NAME ARGS…` bundles the program in tests/NAME, such as the fuzzer or the benchmark, and runs it.
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const [name] = process.argv.splice(2, 1);
const root = new URL("..", import.meta.url);
// Inside the package, where it finds the run-time library; and its own file, so that several can run at once.
const bundle = new URL(`dist/${name}-${process.pid}.mjs`, root);
await build({
  absWorkingDir: fileURLToPath(root),
  entryPoints: [`tests/${name}/main.ts`],
  outfile: fileURLToPath(bundle),
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
});
const { main } = await import(bundle.href).finally(() => rmSync(bundle, { force: true }));
await main();
