// Bundles the program into dist/. Each dynamic import becomes a chunk, so `check` never loads the UI.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Leaves out what would only slow the screen: highlight.js's 190 languages, React's dev tools, Ink's work per cell. */
const slimDependencies = {
  name: "slim-dependencies",
  setup(bundler) {
    bundler.onResolve({ filter: /^highlight\.js$/ }, ({ resolveDir, kind }) =>
      bundler.resolve("highlight.js/lib/core.js", { resolveDir, kind }),
    );
    const forInk = (filter, file) =>
      bundler.onResolve({ filter }, ({ importer }) =>
        /node_modules[\\/](ink|widest-line)[\\/]/.test(importer) ? { path: `${root}src/hosts/node/ink/${file}` } : null,
      );
    forInk(/^string-width$/, "width.ts");
    forInk(/^@alcalzone\/ansi-tokenize$/, "cells.ts");
    bundler.onResolve({ filter: /^react-devtools-core$/ }, () => ({ path: "absent", namespace: "absent" }));
    bundler.onLoad({ filter: /^/, namespace: "absent" }, () => ({ contents: "export default {};" }));
  },
};

rmSync(`${root}dist`, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: { "xi-repl": "scripts/launch.mjs", plugin: "src/plugin.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  define: { "process.env.NODE_ENV": '"production"' },
  // Bundled CommonJS packages call `require` for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  plugins: [slimDependencies],
  logLevel: "warning",
});
chmodSync(`${root}dist/xi-repl.js`, 0o755);

// The types that the package exports to plug-ins.
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
execFileSync(process.execPath, [join(typescript, "bin", "tsc"), "-p", `${root}scripts/tsconfig.plugin.json`], {
  stdio: "inherit",
});
