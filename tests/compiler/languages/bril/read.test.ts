import { describe, expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { CompileError } from "../../../../compiler/core/source.ts";
import { printModule } from "../../../../compiler/ir/print.ts";
import { brilText } from "../../../../compiler/languages/bril/print.ts";
import { BRIL_EXTENSIONS, generateBril } from "../../../../compiler/languages/bril/random/generate.ts";
import { DEFAULT_OPTIONS } from "../../../../compiler/pipeline/options.ts";
import { Pipeline } from "../../../../compiler/pipeline/pipeline.ts";
import { asJson, brilPipeline, runAsWritten, runUnit, writtenBack } from "../../../support/bril.ts";
import { loadError, mutated } from "../../../support/problems.ts";

const read = (text) => brilPipeline(text).compile(0).own;
const inMain = (body) => `@main {\n${body}\n}`;
const jsonOf = (instrs) => JSON.stringify({ functions: [{ name: "main", instrs }] }, null, 1);

describe("text", () => {
  test("operands mix freely, and types that are left out are inferred", () => {
    const text = `@f(p: ptr<ptr<int>>,%n:int):bool{q=load p;x.1=ptradd q %n;c=const '#';b=ceq c c; # a remark
      .a.b:br .a.b b .c;.c:r=call p @f %n;ret r;}@main(){n=const +7;set s n;s=get;e=const '\\n';}`;
    expect(brilText(read(text).program)).toMatchInlineSnapshot(`
      "@f(p: ptr<ptr<int>>, %n: int): bool {
        q: ptr<int> = load p;
        x.1: ptr<int> = ptradd q %n;
        c: char = const '#';
        b: bool = ceq c c;
      .a.b:
        br b .a.b .c;
      .c:
        r: bool = call @f p %n;
        ret r;
      }
      @main {
        n: int = const 7;
        set s n;
        s: int = get;
        e: char = const '\\n';
      }
      "
    `);
  });

  test.each([
    ["x: int = const 1\nprint x;", "2:16 a `;` must end this instruction"],
    ["x: int = add x 1;", "2:16 expected `;`, but found `1`"],
    ["x: int = const 9223372036854775808;", "2:1 9223372036854775808 does not fit in 64 bits"],
    ["x: int = const 2.5;", "2:1 x is int, and 2.5 is no whole number"],
    ["x: bool = const 1;", "2:1 x is bool, and 1 is not"],
    ["x: int = const 1;\nx: bool = const true;", "3:1 x is bool here, and int above"],
    ["x: int = const 1;\nbr x .a .a;\n.a:", "3:1 br needs bool here, and x is int"],
    ["x: int = const 1;\ny: int = lt x x;", "3:1 lt gives bool here, and y is int"],
    ["x: int = const 1;\nfree x;", "3:1 free needs a pointer here, and x is int"],
    ["x: int = const 1;\np = alloc x;", "3:1 nothing tells the type of p: give it one"],
    ["x: int = const 1;\nadd x x;", "3:1 add gives a value, so it needs a destination"],
    ["x: int = call @main;", "2:1 @main gives no value to put in x"],
    ["jmp .nowhere;", "2:1 there is no label .nowhere in @main"],
    [".a:\n.a:", "3:1 the label .a stands twice in @main"],
    ["call @g;", "2:1 there is no function @g"],
    ["x: int = constructor;", "2:1 `constructor` is no operation of Bril"],
    ["x: toString = const 1;", "2:4 `toString` is no type here: there are int, bool, char and ptr<T>"],
  ])("%j is refused at its place", async (body, error) => {
    expect(await loadError(inMain(body), "p.bril")).toBe(error);
  });

  test.each([
    [inMain("x: float = const 1;"), "floating-point"],
    [inMain("x = const 1.5;"), "floating-point"],
    [inMain("x = fadd y y;"), "floating-point"],
    ["@f(p: ptr<float>) {}", "floating-point"],
    [inMain("x: int = float2bits y;"), "bit-casting"],
    [inMain("speculate;"), "speculation"],
    [inMain("x: any = const 1;"), "dynamic-typing"],
    [inMain(".a:\nx: int = phi y .a;"), "old SSA"],
    ['from "lib.bril" import @f;', "import"],
    ['{"functions": [], "imports": [{"path": "lib.json"}]}', "import"],
    ["struct point = { x: int; }", "struct"],
    [jsonOf([{ op: "const", dest: "x", type: "float", value: 1 }]), "floating-point"],
  ])("%j is refused by the name of its extension", async (text, name) => {
    expect(await loadError(text, "p.bril")).toContain(`Bril's ${name} extension`);
  });

  test("a variable that nothing sets is only a warning, since the code may never run", () => {
    expect(read(inMain("ret;\nprint x;")).warnings.map(({ message }) => message)).toEqual(["nothing in @main sets x"]);
  });
});

describe("JSON", () => {
  test("it is laid out as bril2json does it, and numbers keep all their digits", () => {
    const json = asJson(inMain("x = const -9007199254740993; c = const 'é'; print x c;"));
    expect(JSON.parse(json).functions[0].instrs.slice(1)).toEqual([
      { dest: "c", op: "const", type: "char", value: "é" },
      { args: ["x", "c"], op: "print" },
    ]);
    expect(json).toContain('"value": "\\u00e9"');
    expect(runAsWritten(json).stdout).toBe("-9007199254740993 é\n");
  });

  test("null is an absent field, and a whole number may be spelt as a float", () => {
    const instrs = [
      { op: "const", dest: "x", type: "int", value: 0, args: null, note: 1 },
      { op: "print", args: ["x"], dest: null },
    ];
    expect(runAsWritten(jsonOf(instrs).replace('"value": 0', '"value": 5.0')).stdout).toBe("5\n");
  });

  test.each([
    ['{"functions": [}', "1:16 this is not valid JSON: Unexpected token RBrace found"],
    ['{"function": []}', '1:1 a Bril program needs "functions"'],
    ['{"functions": []}', "1:1 there is no function in this file"],
    [
      '{"title": "SSA", "questions": []}',
      "1:1 this is a homework sheet, and no Bril program: xi-repl homework opens it",
    ],
    [jsonOf([{ op: "print", args: [3] }]), '9:7 each of "args" must be a text, in double quotes'],
    [jsonOf([{ op: "const", dest: "c", type: "char", value: "ab" }]), "6:5 'ab' is not one character"],
  ])("%j is refused at its place", async (text, error) => {
    expect(await loadError(text, "p.json")).toBe(error);
  });

  const define = (value) => ({ op: "const", dest: "t", type: value === true ? "bool" : "int", value });
  const show = { op: "print", args: ["t"] };

  test("a temporary that a pass has given two types is taken apart, unless both reach one use", async () => {
    const json = jsonOf([define(1), show, { label: "next" }, define(true), show, define(2), show]);
    expect(runAsWritten(json).stdout).toBe("1\ntrue\n2\n");
    expect(read(json).warnings[0].message).toBe("t has two types in @main, so here it is called t.bool");
    const looping = jsonOf([define(1), { label: "top" }, show, define(true), { op: "jmp", labels: ["top"] }]);
    expect(await loadError(looping, "p.json")).toContain("t is bool here, and int above");
  });

  test("a position in the text that it was made from is told in a crash, and kept in the output", () => {
    const json = jsonOf([{ op: "print", args: ["x"], pos: { row: 41, col: 3 }, src: "p.ts" }]);
    expect(runAsWritten(json).end.detail).toContain("(line 41 of p.ts)");
    expect(JSON.parse(asJson(json)).functions[0].instrs[0].pos).toEqual({ row: 41, col: 3 });
  });
});

test("names that mean something else to the IR, or that only JSON can hold, come through every form", () => {
  const names = ["undef", "%x", "x", "x.1", "t1", "a b", "a_b", "1", "_1", "\u001b[0m", "x'"];
  const callees = ["_init", "_start", "_print_int", "_alloc", "memcpy", "rax", "f.1", "a b", "a_b"];
  const instrs = [
    ...names.flatMap((dest, value) => [{ label: dest }, { op: "const", dest, type: "int", value }]),
    ...callees.map((name, k) => ({ op: "call", funcs: [name], args: [names[k]] })),
    { op: "print", args: names },
  ];
  const functions = callees.map((name) => ({
    name,
    args: [{ name: "entry", type: "int" }],
    instrs: [{ op: "print", args: ["entry"] }],
  }));
  const json = JSON.stringify({ functions: [...functions, { name: "main", instrs }] });
  const expected = `${callees.map((_, k) => `${k}\n`).join("")}${names.map((_, k) => k).join(" ")}\n`;
  const pipeline = brilPipeline(json, { level: 0 });
  const irText = printModule(pipeline.compile(pipeline.lastIrIndex).ir);
  expect(runUnit(pipeline.compile()).stdout).toBe(expected);
  expect(runUnit(new Pipeline({ path: "p.xir", text: irText }, DEFAULT_OPTIONS).compile()).stdout).toBe(expected);
  expect(runAsWritten(writtenBack(json, { level: 0 })).stdout).toBe(expected);
});

test("translation keeps the names and lines, and leaves out what nothing leads to", () => {
  const pipeline = brilPipeline(`@f(p: ptr<int>, k: int): bool {
    .top:
      q: ptr<int> = ptradd p k;
      set x.1 k;
      x.1: int = get;
      store q x.1;
      b: bool = lt k x.1;
      print k b;
      br b .top .out;
      nop;
    .out:
      b: bool = not b;
      ret b;
    }`);
  const { ir } = pipeline.compile(pipeline.firstCodeIndex);
  expect(ir.functions[0].blocks[1].body.map(({ span }) => span.line)).toEqual([3, 3, 4, 5, 6, 7, 8, 8]);
  expect(printModule(ir)).toMatchInlineSnapshot(`
    "extern _print_int as _I_printInt_pii
    extern _print_bool as _I_printBool_pii

    func f(p, k) -> 1 as _bril_f {
    entry:
      jump top
    top:
      t1 = k * 8
      q = p + t1
      x.1' = k
      x.1 = x.1'
      store.any [q], x.1
      b = k < x.1
      call @_print_int(k, 32)
      call @_print_bool(b, 10)
      br b != 0, top, out
    out:
      b = b ^ 1
      return b
    }
    "
  `);
});

test.each([
  [
    "text",
    (text) => text,
    ["@f", ".l", ":", ";", "{", "}", "ptr<", "bool", "get", "ret", "'", "-", " undef", "\n.x:", "="],
  ],
  [
    "JSON",
    asJson,
    ['"', "null", "[]", "{}", ",", "1e99", '"ptr"', '"label":"x",', '"dest":"a",', '"labels":[],', "true"],
  ],
])("mutated %s gives a diagnostic, or a program that compiles, runs and is written back", (_, spell, pieces) => {
  const random = new Random(18);
  let accepted = 0;
  for (let round = 0; round < 600; round++) {
    const text = mutated(random, spell(generateBril(new Random(round % 30), BRIL_EXTENSIONS)), pieces);
    try {
      if (!read(text).functions.has("main") || read(text).functions.get("main").params.length > 0) continue;
    } catch (error) {
      if (error instanceof CompileError) continue;
      throw error;
    }
    accepted++;
    const [before, after] = [text, writtenBack(text)].map((each) => runAsWritten(each, [], { instructions: 1e5 }));
    if (before.end.kind === "exit") expect(after.stdout, text).toBe(before.stdout);
  }
  expect(accepted).toBeGreaterThan(15);
});
