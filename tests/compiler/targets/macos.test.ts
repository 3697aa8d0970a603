// Code for macOS. No Mac runs these tests: see support/mach-o.ts.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { OUTPUT_FORMATS } from "../../../compiler/output/formats.ts";
import { link } from "../../../runtime/toolchain/link.ts";
import { folderWith, xi } from "../../support/cli.ts";
import { compile } from "../../support/compile.ts";
import { example, XI_EXAMPLES } from "../../support/examples.ts";
import { MACH_O_TOOLS, runMachO } from "../../support/mach-o.ts";
import { platformOf, targetOf } from "../../support/machine.ts";
import { run } from "../../support/run.ts";
import { needs, needsPlatform, needsSystem } from "../../support/tools.ts";
import { c, emit } from "./support.ts";

const assemblyOf = (unit) => ({ text: unit.assembly.text, extension: ".s" });

/** Globals with initializers, strings, rows, the empty array, several results, and names that assemblers reserve. */
const TOUR = `use io use conv
  rax: int = 40
  offset': int[3]
  split(n: int): int, int, int { return n / 10, n % 10, n }
  byte(a: int[]): int { return a[3] }
  main(args: int[][]) {
    words: int[][] = {"one", "two", ""}
    none: int[]
    n: int, _ = parseInt("2")
    offset'[n] = rax + n
    a: int, b: int, _ = split(offset'[2])
    println(words[1] + words[2] + none + unparseInt(a) + unparseInt(b) + unparseInt(length(none)))
    _ = byte(offset')
  }`;
const TOUR_ENDS = { stdout: "two420\n", end: { kind: "trap", words: "array index out of bounds" } };

describe.each(["x86-64", "aarch64"])("for %s", (target) => {
  const settings = { target, os: "macos" };
  const platform = platformOf(settings);

  describe("linked by ld64.lld", () => {
    beforeEach((context) => {
      needsSystem(context, "Linux");
      needs(context, ...MACH_O_TOOLS);
      needsPlatform(context, platformOf({ target }));
    });

    test.for([0, 2])("a tour of the language runs at -O%i", async (level) => {
      expect(await runMachO(platform, "2011", [assemblyOf(emit(TOUR, { settings, level }))])).toEqual(TOUR_ENDS);
    });

    test.for(["llvm", "c"])("so does its --emit %s", async (form) => {
      const { print, extension } = OUTPUT_FORMATS.find(({ name }) => name === form);
      const { ir, source } = compile(TOUR);
      const inputs = [{ text: print(ir, source, targetOf(settings)), extension }];
      expect(await runMachO(platform, "2011", inputs)).toEqual(TOUR_ENDS);
    });

    test("every example does what it does in the interpreter", async () => {
      for (const name of XI_EXAMPLES) {
        const unit = emit(example(name), { settings, level: 2 });
        if (!unit.assembly.functions.has("main")) continue;
        const { stdout } = await runMachO(platform, "2011", [assemblyOf(unit)]);
        expect(stdout, name).toBe(run(compile(example(name))).stdout);
      }
    });

    test("the code's own fallback for a trap works", async () => {
      const unit = emit("main(args: int[][]) { _ = f(1 / (length(args) - 1)) } f(n: int): int { return n }", {
        settings,
      });
      expect((await runMachO(platform, "2011", [assemblyOf(unit)])).end).toEqual({
        kind: "trap",
        words: "division by zero",
      });
    });

    test("a name that needs quotes is still one symbol, in each form", async () => {
      const text = `extern out as _Iassert_pb
        func odd'(x) {\nentry:\ncall @out(x)\nreturn\n}
        func _Imain_paai(args) {\nentry:\ncall @odd'(0)\nreturn\n}`;
      const unit = emit(text, { settings });
      const printed = OUTPUT_FORMATS.filter(({ name }) => name !== "ir").map(({ print, extension }) => ({
        text: print(compile(text, { roots: null }).ir, unit.source, targetOf(settings)),
        extension,
      }));
      for (const input of [assemblyOf(unit), ...printed])
        expect((await runMachO(platform, "2011", [input])).end).toEqual({ kind: "trap", words: "assertion failed" });
    });
  });

  describe("built by zig, with the library", () => {
    beforeEach((context) => needs(context, "zig"));
    const MH_MAGIC_64 = 0xfeedfacf;

    test("build makes a Mach-O executable, whose library starts before the program's globals", (context) => {
      needs(context, "llvm-objdump");
      const cwd = folderWith({ "tour.xi": TOUR });
      const built = xi(["build", "tour.xi", "--set", "os=macos", "--set", `target=${target}`], { cwd });
      expect(built).toMatchObject({ status: 0, stderr: "" });
      expect(readFileSync(join(cwd, "tour")).readUInt32LE(0)).toBe(MH_MAGIC_64);
      const dump = (...options) => String(execFileSync("llvm-objdump", ["--macho", ...options, join(cwd, "tour")]));
      expect(dump("--section=__DATA_CONST,__mod_init_func").match(/ _\w+$/gm)[0]).toBe(" _start_library");
    });

    test("a C file may bring its own main, and a missing function is named", async () => {
      const request = { platform, abi: "2011", output: join(folderWith(), "a") };
      await link({ ...request, inputs: [c("int main(void) { return 0; }")] });
      await expect(link({ ...request, inputs: [c("int x;")] })).rejects.toThrow(
        "main(int[][]) (symbol _Imain_paai) is used but never defined",
      );
    });
  });
});

test("on AArch64, x29 leads through a frame record of each call, and x18 is left alone", async (context) => {
  needsSystem(context, "Linux");
  needs(context, ...MACH_O_TOOLS);
  needsPlatform(context, platformOf({ target: "aarch64" }));
  const settings = { target: "aarch64", os: "macos" };
  const names = Array.from({ length: 90 }, (_, k) => `v${k}`);
  const text = `
    extern depth
    extern show
    func down(n) -> 1 {
    entry:
      br n == 0, bottom, more
    bottom:
      d = call @depth()
      return d
    more:
      ${names.map((name) => `${name} = call @depth()`).join("\n")}
      m = n - 1
      r = call @down(m)
      ${names.map((name) => `t${name} = ${name} - v0\nr = r + t${name}`).join("\n")}
      return r
    }
    func _Imain_paai(args) {
    entry:
      a = call @down(0)
      b = call @down(5)
      more = b - a
      call @show(more)
      return
    }`;
  const side = c(`#include <stdio.h>
    long depth(void) { long n = 0; for (void **record = __builtin_frame_address(0); record; record = *record) n++; return n; }
    void show(long n) { printf("%ld", n); }`);
  const unit = emit(text, { settings });
  expect(unit.assembly.text).not.toMatch(/\bx18\b/);
  expect((await runMachO(platformOf(settings), "2011", [assemblyOf(unit)], side)).stdout).toBe("5");
});
