import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { TARGET_CHOICES } from "../compiler/targets/index.ts";
import { packageRoot } from "../runtime/package-root.ts";

const MAY_IMPORT = {
  compiler: ["compiler"],
  runtime: ["runtime", "compiler"],
  tui: ["tui", "compiler"],
  lessons: ["lessons", "compiler"],
  src: ["src", "tui", "lessons", "runtime", "compiler", "package.json"],
};

const FILES = Object.keys(MAY_IMPORT).flatMap((layer) =>
  readdirSync(join(packageRoot(), layer), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => ({ layer, path: join(layer, name), text: readFileSync(join(packageRoot(), layer, name), "utf8") })),
);

const importsOf = (text) => Array.from(text.matchAll(/(?:from |import\()"([^"]+)"/g), ([, name]) => name);

test("imports go one way", () => {
  const wrong = FILES.flatMap(({ layer, path, text }) =>
    importsOf(text)
      .filter(
        (name) =>
          name.startsWith(".") && !MAY_IMPORT[layer].includes(relative(".", join(dirname(path), name)).split("/")[0]),
      )
      .map((name) => `${path} imports ${name}`),
  );
  expect(wrong).toEqual([]);
});

test("the compiler and the views are pure", () => {
  const pure = FILES.filter(({ path }) => /^(compiler|tui\/views)\//.test(path));
  const impure = /from "node:|\bprocess\.\w|\bconsole\.\w|^(export )?let |Math\.random|Date\.now/m;
  expect(pure.filter(({ text }) => impure.test(text.replace(/\/\*\*.*?\*\//gs, ""))).map(({ path }) => path)).toEqual(
    [],
  );
});

test("no code outside compiler/targets names a target", () => {
  const names = Object.keys(TARGET_CHOICES.find(({ key }) => key === "target").values);
  const naming = FILES.filter(
    ({ path, text }) => !path.startsWith("compiler/targets/") && names.some((name) => text.includes(`"${name}"`)),
  );
  expect(naming.map(({ path }) => path)).toEqual([]);
});
