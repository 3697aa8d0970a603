import { describe, expect, test } from "vitest";
import { arrayOf, BOOL, INT } from "../../compiler/ir/source-type.ts";
import { runInSlices, runToEnd } from "../../runtime/run.ts";
import { EntryError } from "../../runtime/translate/translate.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { compile } from "../support/compile.ts";
import { run } from "../support/run.ts";

const NO_INPUT = { host: NODE_HOST, args: ["test"], input: new Uint8Array() };
const program = (body, rest = "") => `use io use conv use assert use timer\nmain(args: int[][]) {\n${body}\n}\n${rest}`;
const result = (text, request = {}, at = "ssa") =>
  runToEnd(compile(text, { at, roots: null }), { ...NO_INPUT, ...request });
const textOf = (bytes) => Buffer.from(bytes).toString();

describe.each(["irgen", "traces", "cfg", "ssa", "isel", "regalloc", "frame"])("after %s", (at) => {
  test("globals, arguments, many parameters and many results", () => {
    const text = program(
      `a: int, b: bool, c: int[] = mix(1, 2, 3, 4, 5, 6, 7, args[1])
       grid[1][2] = a
       n: int, _ = parseInt("-12")
       if b println(c + unparseInt(grid[1][2] + base + n))`,
      `grid: int[2][3] base: int = 100
       mix(a: int, b: int, c: int, d: int, e: int, f: int, g: int, s: int[]): int, bool, int[] {
         return a + b + c + d + e - f * g, true, s + "="
       }`,
    );
    const { stdout, end } = result(text, { args: ["test", "é😀"] }, at);
    expect([textOf(stdout), end]).toEqual(["é😀=61\n", { kind: "exit" }]);
  });

  test("a bounds trap keeps the output, and has its place, index and length", () => {
    const { stdout, end } = result(program('print("so far") f({1, 2})', "f(a: int[]) {\na[0] = a[-3] }"), {}, at);
    expect(textOf(stdout)).toBe("so far");
    const words = "array index out of bounds";
    expect(end).toMatchObject({ kind: "trap", words, function: "f", span: { line: 6 }, index: -3n, length: 2n });
  });

  test.each([
    ["division by zero", "x: int = 1 % (length(args) - 1)"],
    ["assertion failed", "assert(length(args) == 0)"],
    ["array index out of bounds", "a: int[-length(args)]"],
    ["out of memory", "a: int[9223372036854775807]"],
  ])("the trap %s has its line", (words, body) => {
    expect(result(program(body), {}, at).end).toMatchObject({ kind: "trap", words, span: { line: 3 } });
  });

  test("values pass into a run and out of it, and stay shared", () => {
    const text = `make(): int[][] { row: int[] = {1, 105} return {row, row} }
      f(rows: int[][], n: int): bool, int[] { rows[0][0] = rows[0][0] + n return true, rows[1] }`;
    const [rows] = result(text, { entry: "make" }, at).exportResults([arrayOf(arrayOf(INT))]);
    // The second run finds the rows as the first did.
    for (const _ of [1, 2]) {
      const { results, exportResults, showValue } = result(text, { entry: "f", entryArguments: [rows, 103n] }, at);
      expect(exportResults([BOOL, arrayOf(INT)])[0]).toBe(1n);
      expect(showValue(results[1], arrayOf(INT))).toBe('{104, 105} "hi"');
    }
  });
});

describe.each(["irgen", "ssa", "frame"])("recursion after %s", (at) => {
  const depth = "depth(n: int): int { if n == 0 { return 0 } return 1 + depth(n - 1) }";

  test("goes a million deep", () => {
    expect(run(compile(program("print(unparseInt(depth(1000000)))", depth), { at })).stdout).toBe("1000000");
  });

  test("that never ends overflows the stack", () => {
    expect(run(compile(program("main(args)"), { at })).trap).toBe("stack overflow");
  });
});

describe.each(["ssa", "isel", "frame"])("IR after %s", (at) => {
  test("tail calls use no stack, and φs are parallel", () => {
    const text = `
      func f() -> 1 {
      entry:
        tailcall @spin(5000000, 1, 2)
      }
      func spin(n, a, b) -> 1 {
      entry:
        br n == 0, swap, more
      more:
        m = n - 1
        tailcall @spin(m, a, b)
      swap:
        jump loop
      loop:
        x = phi(swap: a, loop: y)
        y = phi(swap: b, loop: x)
        br x < y, loop, done
      done:
        d = x - y
        return d
      }`;
    expect(result(text, { entry: "f" }, at).results).toEqual([1n]);
  });
});

test("instructions, loads and stores are counted one by one, though an address is fused", () => {
  const text = `
    func f() -> 1 {
    entry:
      a = newarray.int 2
      n = length a
      g = check 1 < n
      o = 1 * 8
      p = a + o
      store.int [p], 7
      v = load.int [a]
      return v
    }`;
  expect(result(text, { entry: "f" }).counts).toEqual({ instructions: 8, loads: 2, stores: 1 });
  expect(result(text, { entry: "f", limits: { instructions: 8 } }).end.kind).toBe("exit");
  expect(result(text, { entry: "f", limits: { instructions: 7 } }).end).toEqual({
    kind: "limit",
    limit: "instructions",
  });
});

describe("the library", () => {
  const echo = program('s: int[] = readln() while !eof() { println("[" + s + "]") s = readln() } print(s)');

  test("reads lines, however the bytes arrive", () => {
    const bytes = Buffer.concat([Buffer.from("\ufeffé\r\n😀\r"), Buffer.of(0xff, 10, 0xe2, 0x82)]);
    const singles = [...bytes].map((byte) => Uint8Array.of(byte));
    for (const input of [bytes, () => singles.shift() ?? null]) {
      expect(textOf(result(echo, { input }).stdout)).toBe("[\ufeffé]\n[😀\r\ufffd]\n\ufffd");
    }
  });

  test("shows a prompt before it waits for input", () => {
    const events = [];
    function input() {
      events.push("read");
      return null;
    }
    result(program('print("?") print(unparseInt(getchar()))'), {
      input,
      onOutput: (bytes) => events.push(textOf(bytes)),
    });
    expect(events).toEqual(["?", "read", "-1"]);
  });

  test("prints what is no code point as U+FFFD", () => {
    const { stdout } = result(program("print({-1, 55296, 1114112, 4294967361, 2047, 2048})"));
    expect(textOf(stdout)).toBe("\ufffd\ufffd\ufffd\ufffd\u07ff\u0800");
  });

  test.each([
    ["-9223372036854775808", -(2n ** 63n), 1n],
    ["9223372036854775808", 0n, 0n],
    ["007", 7n, 1n],
    ["-", 0n, 0n],
    ["", 0n, 0n],
    ["1 ", 0n, 0n],
  ])("parseInt(%j)", (digits, value, ok) => {
    const text = `use conv f(): int, bool { n: int, ok: bool = parseInt("${digits}") return n, ok }`;
    expect(result(text, { entry: "f" }).results).toEqual([value, ok]);
  });

  test("subtracts timestamps in milliseconds", () => {
    expect(run(compile(program("print(unparseInt(timestampDifference({3, 500}, {1, 999999})))"))).stdout).toBe("1000");
  });
});

describe("limits", () => {
  test("output is cut at its limit", () => {
    const { stdout, end } = result(program('while true print("abc")'), { limits: { outputBytes: 5 } });
    expect([textOf(stdout), end]).toEqual(["abcab", { kind: "limit", limit: "output" }]);
  });

  test("memory that stays in use runs out", () => {
    const text = program('s: int[] = "x" while true s = s + s');
    expect(result(text, { limits: { memoryBytes: 1 << 20 } }).end).toMatchObject({ words: "out of memory" });
  });

  test.each(["irgen", "ssa", "frame"])("garbage does not, and live arrays survive it, after %s", (at) => {
    const text = program(
      `rows: int[50][] i: int = 0
       while i < 20000 { rows[i % 50] = unparseInt(i) + "," kept = rows[7] + {} i = i + 1 }
       print(rows[0] + rows[49] + kept)`,
      "kept: int[]",
    );
    expect(textOf(result(text, { limits: { memoryBytes: 1 << 14 } }, at).stdout)).toBe("19950,19999,19957,");
  });

  test("an endless loop can be interrupted from the event loop", async () => {
    const controller = new AbortController();
    const onProgress = () => setImmediate(() => controller.abort());
    const unit = compile(program('print("begun") while true {}'));
    const { stdout, end } = await runInSlices(unit, NO_INPUT, { signal: controller.signal, onProgress });
    expect([textOf(stdout), end]).toEqual(["begun", { kind: "interrupted" }]);
  });
});

test.each([
  ["f() {}", {}, "no main function"],
  ["main() {}", {}, "main(args: int[][])"],
  ["f() {}", { entry: "g" }, "no function g"],
  ["f(n: int) {}", { entry: "f" }, "too few arguments"],
])("%s with %j cannot start", (text, request, words) => {
  expect(() => result(text, request)).toThrow(EntryError);
  expect(() => result(text, request)).toThrow(words);
});

test("a shown array is cut short, and control characters are not shown as text", () => {
  const { results, showValue } = result('f(): int[][] { return {"a\\x1b", "xyz"} }', { entry: "f" });
  expect(showValue(results[0], arrayOf(arrayOf(INT)), 6)).toBe('{{97, 27}, {120, 121, … 1 more} "xy…"}');
});
