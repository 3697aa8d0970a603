import { describe, expect, test } from "vitest";
import { textOf } from "../../../compiler/core/listing.ts";
import { drain } from "../../../compiler/core/step.ts";
import { parseMachineFunction } from "../../../compiler/machine/parse.ts";
import { printMachineFunction } from "../../../compiler/machine/print.ts";
import { isLogical, moveConstant, summands } from "../../../compiler/targets/aarch64/immediates.ts";
import { pipelineFor } from "../../support/compile.ts";
import { machine, native, targetOf } from "../../support/machine.ts";
import { needsPlatform } from "../../support/tools.ts";
import { c, emit } from "./support.ts";

const target = targetOf({ target: "aarch64" });
const settings = { target: "aarch64" };
const func = (body) => `global g = [1]\nfunc f(x, y, z) -> 1 {\nentry:\n${body.replaceAll("; ", "\n")}\nreturn r\n}`;
const assemblyOf = (text, name) => `\n${textOf(emit(text, { settings }).assembly.functions.get(name))}`;

describe.each(["munch", "burs", "expand"])("%s", (isel) => {
  const options = {
    settings: { ...settings, isel },
    ...(isel === "expand" && { at: "combine", switched: { combine: true } }),
  };

  test.each([
    ["t = y * 16; r = x + t", "r = add+lsl x, y, 4"],
    ["t = y >> 3; r = x - t", "r = sub+asr x, y, 3"],
    ["t = y ^ -1; r = x & t", "r = bic x, y"],
    ["r = x * 9", "r = add+lsl x, x, 3"],
    ["t = x * y; r = t + z", "r = madd x, y, z"],
    ["t = x * y; r = z - t", "r = msub x, y, z"],
    ["r = x - 4096", "r = sub x, 4096"],
    ["r = x + 4097", "t = const 4097; r = add x, t"],
    ["r = x & 65280", "r = and x, 65280"],
    ["r = x & 5", "t = const 5; r = and x, t"],
    ["t = y * 8; p = x + t; r = load.int [p]", "r = ldr [x + y*8].int"],
    ["p = x + 32760; r = load.int [p]", "r = ldr [x + 32760].int"],
    ["p = x - 256; r = load.int [p]", "r = ldr [x - 256].int"],
    ["p = x + 32776; r = load.int [p]", "t = const 32776; r = ldr [x + t].int"],
    ["r = load.global [@g]", "r = ldr [@g].global"],
    ["r = x < -5", "r = cmp+cset.lt x, -5"],
    ["t = x < y; r = select t, z, 0", "r = cmp+csel.lt x, y, z, 0"],
    ["r = x % y", "r = check+sdiv+msub x, y"],
    ["q = x / y; m = x % y; r = q + m", "q = check+sdiv x, y; m = msub q, y, x; r = add q, m"],
  ])("%s is %s", (body, expected) => {
    const text = machine(func(body), options);
    const lines = text.trim().split("\n").slice(3, -2);
    const plain = lines.map((line) =>
      line
        .trim()
        .replace(/\b([a-z])\.\d+/g, "$1")
        .replace(/\bt\d+/g, "t"),
    );
    expect(plain.join("; ")).toBe(expected);
    expect(`\n${textOf(printMachineFunction(parseMachineFunction(text, target), target))}`).toBe(text);
  });
});

test("the logical immediates are the 5334 that the architecture has", () => {
  const masks = new Set();
  for (const size of [2, 4, 8, 16, 32, 64]) {
    for (let ones = 1; ones < size; ones++) {
      const twice = "1".repeat(ones).padStart(size, "0").repeat(2);
      for (let turn = 0; turn < size; turn++)
        masks.add(BigInt(`0b${twice.slice(turn, turn + size).repeat(64 / size)}`));
    }
  }
  expect(masks.size).toBe(5334);
  const candidates = [...masks].flatMap((mask) => [mask, mask ^ 1n, mask ^ (1n << 37n)]);
  expect(candidates.filter((value) => isLogical(value) !== masks.has(value))).toEqual([]);
});

test.each([
  [-65536n, "mov x0, #-65536"],
  [0x1234_0000_5678n, "movz x0, #0x5678; movk x0, #0x1234, lsl #32"],
  [-0x1234_5678n, "movn x0, #0x5677; movk x0, #0xedcb, lsl #16"],
])("%s is built by %s", (value, expected) => {
  expect(moveConstant("x0", value).join("; ")).toBe(expected);
});

test("a frame beyond 16 MiB is made in several steps", () => {
  expect(summands(0x1234560)).toEqual([0xfff000, 0x235000, 0x560]);
});

test("a function saves registers in pairs, branches on zero, and ends in a jump", () => {
  const text = `
    extern g
    func f(a, n) -> 1 {
    entry:
      br n == 0, done, more
    more:
      k = call @g(n)
      m = length a
      q = m / k
      tailcall @g(q)
    done:
      return 0
    }`;
  expect(assemblyOf(text, "f")).toMatchInlineSnapshot(`
    "
    f:
      sub sp, sp, #16
      stp x19, x30, [sp]
      mov x19, x0              // a
      cbz x1, .Lf.done
    .Lf.more:
      mov x0, x1               // n
      bl g                     // k
      ldur x19, [x19, #-8]     // m
      cbz x0, .Lf.divisionByZero
      sdiv x0, x19, x0         // q
      ldp x19, x30, [sp]
      add sp, sp, #16
      b g
    .Lf.done:
      mov x0, #0
      ldp x19, x30, [sp]
      add sp, sp, #16
      ret
    .Lf.divisionByZero:
      bl _I_divisionByZero_p
    "
  `);
});

test.for([
  ["a bit", 2_100, "x < 0", /tbn?z x\d+, #63, \. \+ 8/],
  ["the flags", 66_000, "x < 3", /b\.\w+ \. \+ 8/],
])(
  "a branch on %s reaches across a huge function",
  { timeout: 60_000 },
  async ([, count, condition, lengthened], context) => {
    needsPlatform(context, target.platform);
    const text = `func f(x) -> 1 {\nentry:\nbr ${condition}, far, near\nnear:\nk = x + 1234567890123456789\nreturn k\nfar:\nreturn 7\n}`;
    // Repeating one instruction of four words is much quicker than compiling so many.
    const pipeline = pipelineFor(text, { settings, roots: null });
    const unit = pipeline.compile(pipeline.indexOf("frame"));
    const near = unit.machine.functions[0].blocks.find(({ label }) => label === "near");
    near.instrs = Array(count)
      .fill(near.instrs.find(({ opcode }) => opcode === "const"))
      .concat(near.instrs);
    drain(pipeline.stages[pipeline.indexOf("emit")].pass.run(unit, pipeline.context()));
    expect(unit.assembly.text.slice(0, 1000)).toMatch(lengthened);
    const side = '#include <stdio.h>\nlong f(long); int main(void) { printf("%ld %ld", f(-1), f(10)); }';
    expect((await native(unit, c(side))).stdout).toBe("7 1234567890123456799");
  },
);
