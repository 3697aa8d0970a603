// What the code of every target must do once it is linked.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { OptionError } from "../../../compiler/core/errors.ts";
import { isHost } from "../../../runtime/toolchain/platform.ts";
import { findCompiler, findEmulator } from "../../../runtime/toolchain/tools.ts";
import { folderWith } from "../../support/cli.ts";
import { pipelineFor } from "../../support/compile.ts";
import { native, platformOf } from "../../support/machine.ts";
import { needsPlatform } from "../../support/tools.ts";
import { c, emit } from "./support.ts";

const TARGETS = [
  ...["2011", "2019", "win64"].map((abi) => ({ target: "x86-64", abi })),
  ...["2011", "2019"].map((abi) => ({ target: "aarch64", abi })),
];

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
    2011: `
      long *fromXi(long *r, ${PARAMS});
      long *fromC(long *r, ${PARAMS}) { ALIGNED; long v[] = {${DIGITS}}; for (int k = 0; k < 3; k++) r[k] = v[k]; return r; }
      int main(void) { long v[3], *r = fromXi(v, 1, 2, 3, 4, 5, 6, 7, 8, 9); printf("%ld %ld %ld", r[0], r[1], r[2]); }`,
    win64: throughPointer("__attribute__((ms_abi))"),
    2019: `
      typedef struct { long x, y; } Two;
      Two fromXi(long *z, ${PARAMS});
      Two fromC(long *z, ${PARAMS}) { ALIGNED; long r[] = {${DIGITS}}; *z = r[2]; return (Two){r[0], r[1]}; }
      int main(void) { long z; Two r = fromXi(&z, 1, 2, 3, 4, 5, 6, 7, 8, 9); printf("%ld %ld %ld", r.x, r.y, z); }`,
  };
  const HEAD = '#include <stdio.h>\n#define ALIGNED if ((long)__builtin_frame_address(0) % 16) puts("misaligned")\n';

  test.for(TARGETS)("pass nine arguments and three results on $target under $abi", async (settings, context) => {
    needsPlatform(context, platformOf(settings));
    const { stdout } = await native(emit(XI, { settings }), c(HEAD + SIDES[settings.abi]));
    expect(stdout).toBe("988 659 330");
  });

  test("return a C structure on x86-64, where the hidden pointers agree", async (context) => {
    needsPlatform(context, platformOf({ target: "x86-64" }));
    expect((await native(emit(XI), c(HEAD + throughPointer("")))).stdout).toBe("988 659 330");
  });
});

test.for(TARGETS)("globals, the library and a trap in a leaf work on $target under $abi", async (settings, context) => {
  needsPlatform(context, platformOf(settings));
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
  expect(await native(emit(text, { settings }))).toMatchObject({
    stdout: "=42\n",
    end: { kind: "trap", words: "array index out of bounds" },
  });
});

describe.each(["x86-64", "aarch64"])("on %s", (target) => {
  const settings = { target };
  const platform = platformOf(settings);
  beforeEach((context) => needsPlatform(context, platform));

  test("link names that the assembler reserves stay symbols", async () => {
    const text = `
    extern offset
    extern sp
    func rax(x) -> 1 {\nentry:\ntailcall @offset(x)\n}
    func mod'(f) -> 1 {\nentry:\ny = call f(20)\nreturn y\n}
    func x0(x) -> 1 {\nentry:\ntailcall @rax(x)\n}
    func r8() -> 1 {\nentry:\nx = call @mod'(@x0)\ny = call @mod'(@offset)\nw = call @mod'(@sp)\nv = call @sp(w)\nu = x + y\nz = u + v\nreturn z\n}`;
    const side =
      '#include <stdio.h>\nlong r8(void); long sp(long x) { return x + 1; } long offset(long x) { return x + 1; } int main(void) { printf("%ld", r8()); }';
    expect((await native(emit(text, { settings }), c(side))).stdout).toBe("64");
  });

  test("two files share the empty array, and keep their globals apart", async () => {
    const file = (name) =>
      emit(`n: int\n${name}(): int[] { none: int[]; n = n + 1; if n > 1 { return {} } return none }`, { settings });
    const side =
      '#include <stdio.h>\nlong *_Ia_ai(void), *_Ib_ai(void); int main(void) { printf("%d", _Ia_ai() == _Ib_ai()); }';
    expect((await native(file("a"), { text: file("b").assembly.text, extension: ".s" }, c(side))).stdout).toBe("1");
  });

  test.for([
    ["q = 1 / n", "division by zero\n"],
    ["call @fail(a)", "!\n"],
  ])("with only the ABI's names in the library, %s still traps", ([statement, words]) => {
    const folder = folderWith();
    const text = `extern fail as _I_fail_pai\nfunc f(n) {\nentry:\na = newarray.int 1\nstore.int [a], 33\n${statement}\nreturn\n}`;
    writeFileSync(join(folder, "f.s"), emit(text, { settings }).assembly.text);
    writeFileSync(
      join(folder, "abi.c"),
      "#include <stdlib.h>\nvoid f(long); void *_I_alloc_i(long n) { return calloc(n, 1); } int main(void) { f(0); }",
    );
    const [cc, ...options] = findCompiler(platform);
    expect(
      spawnSync(cc, [...options, isHost(platform) ? "-pie" : "-static", "f.s", "abi.c"], {
        cwd: folder,
        encoding: "utf8",
      }).stderr,
    ).toBe("");
    const [program, ...args] = [...(isHost(platform) ? [] : [findEmulator(platform)]), join(folder, "a.out")];
    expect(spawnSync(program, args, { encoding: "utf8" })).toMatchObject({ status: 3, stderr: words });
  });

  test("a backtrace from a trap in a leaf gets through a large frame", async () => {
    const names = Array.from({ length: 80 }, (_, k) => `v${k}`);
    const text = `
      func leaf(i) -> 1 {\nentry:\nok = check i < 3\nreturn i\n}
      func outer(i) -> 1 {
      entry:
        br i == 0, early, late
      early:
        return 0
      late:
        ${names.map((name) => `${name} = call @leaf(1)`).join("\n")}
        sum = call @leaf(i)
        ${names.map((name) => `sum = sum + ${name}`).join("\n")}
        return sum
      }`;
    const side = `#include <execinfo.h>
      #include <stdio.h>
      #include <stdlib.h>
      static void *start;
      long outer(long);
      void _I_outOfBounds_p(void) {
        void *frames[8];
        for (int k = backtrace(frames, 8) - 1; k >= 0; k--) if (frames[k] == start) printf("%d frames", k);
        exit(0);
      }
      int main(void) { start = __builtin_return_address(0); return outer(3) + 1; }`;
    expect((await native(emit(text, { settings }), c(side))).stdout).toBe("4 frames");
  });

  // AArch64 reaches 4096 words above the stack pointer with one instruction.
  test.for(target === "aarch64" ? [70, 4200] : [70])(
    "a frame of %i words keeps its slots, arguments and results",
    { timeout: 60_000 },
    async (words) => {
      const names = Array.from({ length: words }, (_, k) => `v${k}`);
      const text = `
      extern next
      func ends(${names.join(", ")}) -> 2 {\nentry:\nreturn v0, ${names.at(-1)}\n}
      func big(a, b, c, d, e, f, g, h, i, j) -> 1 {
      entry:
        ${names.map((name) => `${name} = call @next()`).join("\n")}
        first, last = call @ends(${names.join(", ")})
        sum = last - first
        ${[...names, "j"].map((name) => `sum = sum + ${name}`).join("\n")}
        return sum
      }`;
      const side = `#include <stdio.h>
      long big(long, long, long, long, long, long, long, long, long, long);
      long next(void) { static long n; return ++n; }
      int main(void) { printf("%ld", big(0, 0, 0, 0, 0, 0, 0, 0, 0, 7)); }`;
      const unit = emit(text, { settings: { target, regalloc: "spill-all" } });
      expect(unit.machine.functions.find(({ name }) => name === "big").frame.size).toBeGreaterThan(words * 8);
      expect((await native(unit, c(side))).stdout).toBe(String(words - 1 + (words * (words + 1)) / 2 + 7));
    },
  );
});

test("a convention that the target lacks is refused with the options", () => {
  expect(() => pipelineFor("", { settings: { target: "aarch64", abi: "win64" } })).toThrow(
    new OptionError("abi=win64 needs target=x86-64. With target=aarch64, choose abi=2011 or 2019 or 2023."),
  );
});
