// Bundles the program into dist/. Each dynamic import becomes a chunk, so `check` never loads the UI.
import { chmodSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Leaves out what would only slow the first frame: highlight.js's 190 languages, and Ink's link to React's dev tools. */
const slimDependencies = {
  name: "slim-dependencies",
  setup(bundler) {
    bundler.onResolve({ filter: /^highlight\.js$/ }, ({ resolveDir, kind }) =>
      bundler.resolve("highlight.js/lib/core.js", { resolveDir, kind }),
    );
    bundler.onResolve({ filter: /^react-devtools-core$/ }, () => ({ path: "absent", namespace: "absent" }));
    bundler.onLoad({ filter: /^/, namespace: "absent" }, () => ({ contents: "export default {};" }));
  },
};

rmSync(`${root}dist`, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: { "xi-repl": "src/main.ts" },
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
