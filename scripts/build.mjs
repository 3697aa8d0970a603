// Bundles the program into dist/: as scripts, since V8 can cache the bytecode of those, with a module that loads one.
// A dynamic import in a script still runs its file only when it is used. Ink is a chunk of the module.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { firstItems$, rewrite } from "./rewrite.mjs";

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

/** In the script, what needs `import` is a parameter, which scripts/load.mjs passes in. */
const modulesFromLoader = {
  name: "modules-from-loader",
  setup(bundler) {
    bundler.onLoad({ filter: /hosts[\\/]node[\\/]modules\.ts$/ }, () => ({
      contents: "export const { importUrl, importRenderer } = loaderModules;",
    }));
  },
};

/** Leaves out the other subcommands, each of which the command line imports when it is used. */
const onlyBuildAndCheck = {
  name: "only-build-and-check",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\// }, ({ path, importer, kind }) =>
      kind === "dynamic-import" && /cli[\\/]program\.ts$/.test(importer) && !/(build|check)\.ts$/.test(path)
        ? { external: true }
        : null,
    );
  },
};

/** Both scripts have the compiler, so each of its files is rewritten once. */
const rewritten = new Map();
const rewriteCompiler = {
  name: "rewrite-compiler",
  setup(bundler) {
    async function load(path) {
      const { code } = await transform(readFileSync(path), { loader: "ts", target: "node20", minifyWhitespace: true });
      return { contents: rewrite(code) };
    }
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (path.startsWith(join(root, "compiler")) && !rewritten.has(path)) rewritten.set(path, load(path));
      return rewritten.get(path);
    });
  },
};

const shared = {
  absWorkingDir: root,
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
};
const production = { "process.env.NODE_ENV": '"production"' };

function buildScript(name, plugins) {
  return build({
    ...shared,
    entryPoints: { [name]: "scripts/program.mjs" },
    format: "cjs",
    define: { ...production, "import.meta.url": "scriptUrl" },
    banner: { js: `(function (require, scriptUrl, loaderModules) { "use strict"; const module = {};\n${firstItems$}` },
    footer: { js: "return module.exports; })" },
    plugins: [slimDependencies, modulesFromLoader, rewriteCompiler, ...plugins],
  });
}

rmSync(`${root}dist`, { recursive: true, force: true });
await Promise.all([
  buildScript("program", []),
  buildScript("compiler", [onlyBuildAndCheck]),
  build({
    ...shared,
    entryPoints: { "xi-repl": "scripts/launch.mjs", load: "scripts/load.mjs", plugin: "scripts/plugin.mjs" },
    format: "esm",
    splitting: true,
    define: production,
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    plugins: [slimDependencies],
  }),
]);
chmodSync(`${root}dist/xi-repl.js`, 0o755);

// NODE_OPTIONS may set flags of V8, and bytecode serves only under the flags that it was made with.
const warmUp = { cwd: root, env: { ...process.env, NODE_OPTIONS: undefined }, stdio: "ignore", timeout: 60_000 };
for (const command of ["build", "debug"]) {
  const { status } = spawnSync(process.execPath, ["scripts/warm-up.mjs", command], warmUp);
  if (status !== 0)
    console.error(`warning: "node scripts/warm-up.mjs ${command}" failed, so xi-repl will start slowly`);
}

// The types that the package exports to plug-ins.
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
execFileSync(process.execPath, [join(typescript, "bin", "tsc"), "-p", `${root}scripts/tsconfig.plugin.json`], {
  stdio: "inherit",
});
