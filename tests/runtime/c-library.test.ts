import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { withBuildFolder } from "../../runtime/toolchain/build-folder.ts";
import { findToolchain } from "../../runtime/toolchain/probe.ts";
import { needs, needsPlatform, skipWithout } from "../support/tools.ts";
import { ARM, c, HOST, main, printed, run, stdin, trapped, X86 } from "./c-programs.ts";

beforeEach((context) => needsPlatform(context, HOST));
afterEach(() => vi.unstubAllEnvs());

const DEEP = `I deep(I n) {
  if (n == 0) return 0;
  volatile I *cell = _I_allocFlat_i(16);
  *cell = n;
  I below = deep(n - 1);
  return below + (*cell == n);
}`;
const ENDLESS = "I endless(I n) { volatile I frame[4096]; frame[0] = n; endless(n + 1); return frame[0]; }";

describe("text", () => {
  test("input decodes as TextDecoder does", async () => {
    const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
    const bytes = [...fc.sample(fc.constantFrom(...edges), { seed: 1, numRuns: 70_000 }), 0xf0, 0x90];
    const echo = main("for (I c; (c = _Igetchar_i()) >= 0; _Iprint_pai(ARRAY(c))) _Iassert_pb(!_Ieof_b());");
    const stdout = new TextDecoder().decode(Uint8Array.from(bytes));
    expect(await run(echo, stdin(bytes))).toEqual({ stdout, end: { kind: "exit" } });
  });

  test("what is not a code point prints as U+FFFD", async () => {
    const program = main("_Iprintln_pai(ARRAY(-1, 0xD800, 0xDFFF, 0x110000, 1L << 32 | 'a', 0, 0x10FFFF));");
    expect(await run(program)).toEqual(printed(`${"\ufffd".repeat(5)}\0\u{10ffff}`));
  });

  test("readln drops LF and CRLF, and eof waits for a read to meet the end", async () => {
    const long = "é".repeat(1000);
    const program = main("while (!_Ieof_b()) { _Iprint_pai(_Ireadln_ai()); show(_Ieof_b()); }");
    expect(await run(program, stdin(`a\r\n\n${long}\nb\rc\r`))).toEqual(printed("a0", 0, `${long}0`, "b\rc\r1"));
  });

  test("parseInt takes exactly the integers in range", async () => {
    const good = ["0", "-0", "007", "9223372036854775807", "-9223372036854775808"];
    const bad = ["", "-", "+1", "1 ", "9223372036854775808", "-9223372036854775809", "18446744073709551617"];
    const program = main(`_Iprintln_pai(args[0]);
      for (I r[2], i = 1; i < ((A)args)[-1]; i++) { _IparseInt_t2ibai(r, args[i]); show(r[0]); show(r[1]); }`);
    expect(await run(program, { programName: "naïve", args: [...good, ...bad] })).toEqual(
      printed("naïve", ...good.flatMap((text) => [BigInt(text), 1]), ...bad.flatMap(() => [0, 0])),
    );
  });
});

test("timestamps differ in milliseconds", async () => {
  const program = main("show(_IgetTimestamp_ai()[-1]); show(_ItimestampDifference_iaiai(ARRAY(5, 0), ARRAY(3, 500)));");
  expect(await run(program)).toEqual(printed(2, 1999));
});

test.for([
  ["_I_outOfBounds_p()", "array index out of bounds"],
  ["_Iassert_pb(0)", "assertion failed"],
  ["_I_fail_pai(ARRAY(0x3BB, '!'))", "λ!"],
  ["endless(0)", "stack overflow"],
])("%s flushes and traps", async ([call, words]) => {
  expect(await run(main(`show(1); ${call};`, ENDLESS))).toEqual(trapped(words, "1\n"));
});

describe.for(["collector", "arena"])("with the %s", (heap) => {
  const limits = { memoryBytes: 32 << 20 };
  beforeEach(async (context) => {
    vi.stubEnv("XI_GC", heap === "arena" ? "off" : undefined);
    const { collector } = await withBuildFolder((workspace) => findToolchain(HOST, workspace));
    if (heap === "collector" && !collector) skipWithout(context, "libgc-dev");
  });

  test("blocks are zeroed and distinct, and a pointer past the end keeps one alive", async () => {
    const program = main(`A *kept = (A *)_I_alloc_i(8 * 701);
      for (I turn = 0; turn < 200000; turn++) {
        I slot = turn % 701, cells = slot % 60 + 1;
        if (kept[slot]) for (I i = 1; i <= cells; i++) _Iassert_pb(kept[slot][-i] == turn - 701);
        A block = turn % 3 ? _I_allocFlat_i(8 * cells) : _I_alloc_i(8 * cells);
        for (I i = 0; i < cells; i++) { _Iassert_pb(block[i] == 0); block[i] = turn; }
        kept[slot] = block + cells;
      }
      show(1);`);
    expect(await run(program)).toEqual(printed(1));
  });

  test("so are the rows of tables, of which only some are kept", async () => {
    const program = main(`A *kept = (A *)_I_alloc_i(8 * 97);
      I *sizes = _I_allocFlat_i(8 * 97);
      for (I turn = 0; turn < 6000; turn++) {
        I slot = turn / 3 % 97, cells = 48 + turn / 30 * 5;
        A row = _I_allocFlat_i(8 * cells);
        for (I i = 0; i < cells; i++) { _Iassert_pb(row[i] == 0); row[i] = turn; }
        if (turn % 3) continue;
        for (I i = 1; i <= sizes[slot]; i++) _Iassert_pb(kept[slot][-i] == turn - 3 * 97);
        kept[slot] = row + cells;
        sizes[slot] = cells;
      }
      show(1);`);
    expect(await run(program)).toEqual(printed(1));
  });

  test("a million frames keep their arrays", async () => {
    expect(await run(main("show(deep(1000000));", DEEP))).toEqual(printed(1000000));
  });

  test.for(["_I_alloc_i(-8)", "_I_allocFlat_i(1L << 60)", "for (A p = 0, q;; p = q) *(q = _I_alloc_i(64)) = (I)p"])(
    "%s runs out of memory",
    async (hog) => expect(await run(main(`${hog};`), { limits })).toEqual(trapped("out of memory")),
  );

  test("only the collector reuses memory", async () => {
    const program = main("for (I i = 0; i < 100000; i++) _I_allocFlat_i(i % 2000); show(1);");
    expect(await run(program, { limits })).toEqual(heap === "arena" ? trapped("out of memory") : printed(1));
  });
});

describe("linking", () => {
  test("initializers may allocate and trap, and the library beats their weak stand-ins", async () => {
    const before = `__attribute__((weak)) void _I_divisionByZero_p(void) {}
      __attribute__((constructor)) static void globals(void) { show(7); _I_divisionByZero_p(); }`;
    expect(await run(main("", before))).toEqual(trapped("division by zero", "7\n"));
  });

  test("a C file may bring its own main and print, and its output stays in order", async () => {
    const program = c(`#include <stdio.h>
      typedef long I;
      void _Iprintln_pai(I *);
      void _Iprint_pai(I *s) { printf("%ld", *s); }
      ${ENDLESS}
      int main(void) { I s[] = {1, 'a'}; _Iprint_pai(s + 1); _Iprintln_pai(s + 1); puts("b"); return endless(0); }`);
    expect(await run(program)).toEqual(trapped("stack overflow", "97a\nb\n"));
  });

  test("the 2019 ABI returns two results in registers", async () => {
    const program = c(`struct two { long a, b; } _IparseInt_t2ibai(long *);
      long *_xi_alloc(long); void _xi_out_of_bounds(void);
      void _Imain_paai(long **args) {
        struct two r = _IparseInt_t2ibai(args[1]);
        if (r.a == 42 && r.b == 1 && *_xi_alloc(8) == 0) _xi_out_of_bounds();
      }`);
    expect(await run(program, { abi: "2019", args: ["42"] })).toEqual(trapped("array index out of bounds"));
  });

  test("under win64 every entry point is ms_abi", async (context) => {
    needsPlatform(context, X86);
    const program = c(`#define MS __attribute__((ms_abi))
      MS long *_I_alloc_i(long); MS long *_IunparseInt_aii(long); MS void _Iprintln_pai(long *);
      MS void _IparseInt_t2ibai(long *, long *); MS void _I_memcpy(long *, long *, long);
      MS void _Imain_paai(long **args) {
        long r[2], *copy = _I_alloc_i(16);
        _IparseInt_t2ibai(r, args[1]); _I_memcpy(copy, r, 16); _Iprintln_pai(_IunparseInt_aii(copy[0] + copy[1]));
      }`);
    expect(await run(program, { platform: X86, abi: "win64", args: ["41"] })).toEqual(printed(42));
  });

  test("AArch64 recurses as deep, and traps at the end of its stack", async (context) => {
    needsPlatform(context, ARM);
    const program = main("show(deep(1000000)); endless(0);", DEEP + ENDLESS);
    expect(await run(program, { platform: ARM })).toEqual(trapped("stack overflow", "1000000\n"));
  });
});

test("on musl, a program recurses as deep, and traps at the end of its stack", async (context) => {
  needs(context, "musl-gcc");
  vi.stubEnv("CC", "musl-gcc");
  const notGlibc = "#include <stdio.h>\n#ifdef __GLIBC__\n#error\n#endif\n";
  const program = main("show(deep(1000000)); endless(0);", notGlibc + DEEP + ENDLESS);
  expect(await run(program)).toEqual(trapped("stack overflow", "1000000\n"));
});
