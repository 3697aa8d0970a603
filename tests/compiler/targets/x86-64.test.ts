import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { textOf } from "../../../compiler/listing.ts";
import { X86_64 } from "../../../compiler/targets/x86-64/index.ts";
import { link } from "../../../runtime/toolchain/index.ts";
import { isHost } from "../../../runtime/toolchain/platform.ts";
import { compile } from "../../support/compile.ts";
import { native } from "../../support/machine.ts";
import { needs, needsPlatform } from "../../support/tools.ts";

const { platform } = X86_64.get("2011");
const emit = (text, options = {}) => compile(text, { at: "emit", roots: null, ...options });
const c = (text) => ({ text, extension: ".c" });

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "xi-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe("calls to and from C", () => {
  const XI = `
    extern fromC
    func fromXi(a, b, c, d, e, f, g, h, i) -> 3 {
    entry:
      x, y, z = call @fromC(i, h, g, f, e, d, c, b, a)
      x = x + a
      y = y + e
      z = z + i
      return x, y, z
    }`;
  const PARAMS = "long a, long b, long c, long d, long e, long f, long g, long h, long i";
  const DIGITS = "a * 100 + b * 10 + c, d * 100 + e * 10 + f, g * 100 + h * 10 + i";
  const throughPointer = (attribute) => `
    typedef struct { long x, y, z; } Three;
    ${attribute} Three fromXi(${PARAMS});
    ${attribute} Three fromC(${PARAMS}) { ALIGNED; return (Three){${DIGITS}}; }
    int main(void) { Three r = fromXi(1, 2, 3, 4, 5, 6, 7, 8, 9); printf("%ld %ld %ld", r.x, r.y, r.z); }`;
  const SIDES = {
    2011: throughPointer(""),
    win64: throughPointer("__attribute__((ms_abi))"),
    2019: `
      typedef struct { long x, y; } Two;
      Two fromXi(long *z, ${PARAMS});
      Two fromC(long *z, ${PARAMS}) { ALIGNED; long r[] = {${DIGITS}}; *z = r[2]; return (Two){r[0], r[1]}; }
      int main(void) { long z; Two r = fromXi(&z, 1, 2, 3, 4, 5, 6, 7, 8, 9); printf("%ld %ld %ld", r.x, r.y, z); }`,
  };
  const HEAD = '#include <stdio.h>\n#define ALIGNED if ((long)__builtin_frame_address(0) % 16) puts("misaligned")\n';

  test.for(Object.keys(SIDES))("pass nine arguments and three results under %s", async (abi, context) => {
    needsPlatform(context, platform);
    const { stdout } = await native(emit(XI, { settings: { abi } }), c(HEAD + SIDES[abi]));
    expect(stdout).toBe("988 659 330");
  });
});

test.for(["2011", "2019", "win64"])("globals, the library and a trap in a leaf work under %s", async (abi, context) => {
  needsPlatform(context, platform);
  const text = `use io use conv
    rax: int = 40
    offset': int[3]
    byte(a: int[]): int { return a[3] }
    main(args: int[][]) {
      n: int, _ = parseInt("2")
      offset'[n] = rax + n
      println("=" + unparseInt(offset'[2]))
      _ = byte(offset')
    }`;
  expect(await native(emit(text, { settings: { abi } }))).toMatchObject({
    stdout: "=42\n",
    end: { kind: "trap", words: "array index out of bounds" },
  });
});

test("link names that the assembler reserves stay symbols", async (context) => {
  needsPlatform(context, platform);
  const text = `
    extern offset
    func rax(x) -> 1 {\nentry:\ntailcall @offset(x)\n}
    func mod'(f) -> 1 {\nentry:\ny = call f(20)\nreturn y\n}
    func r8() -> 1 {\nentry:\nx = call @mod'(@rax)\ny = call @mod'(@offset)\nz = x + y\nreturn z\n}`;
  const side =
    '#include <stdio.h>\nlong r8(void); long offset(long x) { return x + 1; } int main(void) { printf("%ld", r8()); }';
  expect((await native(emit(text), c(side))).stdout).toBe("42");
});

test("two files share the empty array, and keep their globals apart", async (context) => {
  needsPlatform(context, platform);
  const file = (name) =>
    emit(`n: int\n${name}(): int[] { none: int[]; n = n + 1; if n > 1 { return {} } return none }`);
  const side =
    '#include <stdio.h>\nlong *_Ia_ai(void), *_Ib_ai(void); int main(void) { printf("%d", _Ia_ai() == _Ib_ai()); }';
  expect((await native(file("a"), { text: file("b").assembly.text, extension: ".s" }, c(side))).stdout).toBe("1");
});

test.for([
  ["q = 1 / n", "division by zero\n"],
  ["call @fail(a)", "!\n"],
])("with only the ABI's names in the library, %s still traps", ([statement, words], context) => {
  if (!isHost(platform)) context.skip("the host is not x86-64");
  needs(context, "cc");
  const folder = scratchFolder();
  const text = `extern fail as _I_fail_pai\nfunc f(n) {\nentry:\na = newarray.int 1\nstore.int [a], 33\n${statement}\nreturn\n}`;
  writeFileSync(join(folder, "f.s"), emit(text).assembly.text);
  writeFileSync(
    join(folder, "abi.c"),
    "#include <stdlib.h>\nvoid f(long); void *_I_alloc_i(long n) { return calloc(n, 1); } int main(void) { f(0); }",
  );
  expect(spawnSync("cc", ["-pie", "f.s", "abi.c"], { cwd: folder, encoding: "utf8" }).stderr).toBe("");
  expect(spawnSync(join(folder, "a.out"), { encoding: "utf8" })).toMatchObject({ status: 3, stderr: words });
});

test("jumps to the next block are left out, and traps are out of line", () => {
  const text = "sum(a: int[], n: int): int { s: int = 0; while n > 0 { n = n - 1; s = s + a[n] } return s }";
  const { assembly } = emit(text);
  const mnemonics = textOf(assembly.functions.get("sum")).match(/^\S+:|\b(j\w+|call) \S+|\bret\b/gm);
  expect(mnemonics).toMatchInlineSnapshot(`
    [
      "_Isum_iaii:",
      ".Lsum.while.1:",
      "jle .Lsum.done.1",
      ".Lsum.body.1:",
      "jae .Lsum.outOfBounds",
      "jmp .Lsum.while.1",
      ".Lsum.done.1:",
      "ret",
      ".Lsum.outOfBounds:",
      "call _I_outOfBounds_p@PLT",
    ]
  `);
  expect(assembly.text).toContain(".p2align 4\n.Lsum.while.1:");
  expect(assembly.text).not.toContain(".weak _I_allocFlat_i");
  expect(emit(text).assembly.text).toBe(assembly.text);
});

test("gdb breaks on a Xi line and prints a backtrace", async (context) => {
  if (!isHost(platform)) context.skip("the host is not x86-64");
  needs(context, "cc", "gdb");
  const lines = [
    "down(n: int): int {",
    "  if n > 0 { return down(n - 1) + n }",
    "  return n * 7",
    "}",
    "main(args: int[][]) {",
    "  _ = down(2)",
    "}",
  ];
  const output = join(scratchFolder(), "program");
  const { assembly } = emit(lines.join("\n"), { path: 'é "\\\n/down.xi' });
  await link({ platform, abi: "2011", inputs: [{ text: assembly.text, extension: ".s" }], output });
  const commands = ["break down.xi:3", "run", "backtrace 4"].flatMap((command) => ["-ex", command]);
  const { stdout } = spawnSync("gdb", ["-nx", "-batch", ...commands, output], { encoding: "utf8" });
  const frames = [...stdout.matchAll(/^#\d .*?(_I\w+) \(\) at [^#]*?down\.xi:(\d+)/gm)].map(
    ([, name, line]) => `${name}:${line}`,
  );
  expect(frames).toEqual(["_Idown_ii:3", "_Idown_ii:2", "_Idown_ii:2", "_Imain_paai:6"]);
});
