import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, jsonLines, xi } from "../support/cli.ts";
import { needs, needsSystem, skipWithout } from "../support/tools.ts";

const USES = "use io use conv\n";
const main = (body) => `main(args: int[][]) { ${body} }\n`;
const show = (value) => `println(unparseInt(${value}))`;

function needsTracer(context) {
  needsSystem(context, "Linux");
  needs(context, "cc");
  if (process.arch !== "x64") skipWithout(context, "an x86-64 processor");
}

function compare(cwd, ours, theirs, flags = [], options = {}) {
  const { status, stdout, stderr } = xi(["compare", ours, "--against", theirs, "--json", ...flags], {
    cwd,
    ...options,
  });
  const [{ text, data }] = jsonLines(stdout || JSON.stringify({ text: stderr }));
  return { status, text, ...data };
}

/** Our own compiler stands in for the student's. */
const FORMATS = {
  ir: (name) => ["xic", "-O", "--irgen", name],
  s: (name) => ["build", "-O0", "-S", name, "-o", "b.s"],
  o: (name) => ["build", "-O0", "-c", name, "-o", "b.o"],
  exe: (name) => ["build", "-O0", name, "-o", "b.exe"],
};

/** Compares a program with the code for one in which `right` is replaced by `wrong`. */
function miscompiled(context, format, source, [right, wrong], { ending = "xi", edit = (text) => text } = {}) {
  if (format !== "ir") needsTracer(context);
  expect(source).toContain(right);
  const cwd = folderWith({
    [`a.${ending}`]: USES + source,
    [`b.${ending}`]: USES + source.replace(right, wrong),
    input: "5\n6\n",
  });
  expect(xi(FORMATS[format](`b.${ending}`), { cwd })).toMatchObject({ status: 0 });
  const path = join(cwd, `b.${format}`);
  if (format === "ir" || format === "s") writeFileSync(path, edit(readFileSync(path, "utf8")));
  return compare(cwd, `a.${ending}`, `b.${format}`, ["--input", "input"]);
}

const NESTED = `twice(n: int): int { return n + n }
outer(n: int): int { return twice(n) + twice(n + 1) }
${main(`x: int = outer(3) ${show(1)} ${show("x")}`)}`;

test.for(Object.keys(FORMATS))("the innermost wrong function is named in a .%s", (format, context) => {
  expect(miscompiled(context, format, NESTED, ["n + n", "n * n"])).toMatchObject({
    status: 1,
    line: 2,
    outputOnly: null,
    violations: [],
    fault: { function: "twice", line: 2, arguments: ["3"], ours: "returned 6", theirs: "returned 9", certain: true },
  });
});

describe.for(["ir", "s"])("calls in a .%s", (format) => {
  const faultIn = (context, ...rest) => miscompiled(context, format, ...rest).fault;

  test("a caller that passes other arguments is named, and not its callee", (context) => {
    expect(faultIn(context, NESTED, ["n + 1", "n + 2"])).toMatchObject({
      function: "outer",
      ours: "calls twice(4)",
      theirs: "calls twice(5)",
    });
  });

  test("a procedure that fills an array wrongly is named, with the cell", (context) => {
    const source = `fill(a: int[][]) { i: int = 0 while i < 50 { a[1][i] = i i = i + 1 } }
      ${main(`a: int[2][50] fill(a) ${show("a[1][49]")}`)}`;
    expect(faultIn(context, source, ["i < 50", "i < 49"])).toMatchObject({
      function: "fill",
      ours: expect.stringContaining("a[1][49] is 49"),
      theirs: expect.stringContaining("a[1][49] is 0"),
    });
  });

  test("arguments on the stack and further results are compared", (context) => {
    const source = `f(a: int, b: int, c: int, d: int, e: int, g: int, h: bool): int, int, int { return a, b, g }
      ${main(`_, _, z: int = f(1, 2, 3, 4, 5, 6, true) ${show("z")}`)}`;
    expect(faultIn(context, source, ["b, g }", "b, e }"])).toMatchObject({
      arguments: ["1", "2", "3", "4", "5", "6", "true"],
      theirs: "returned 1, 2, 5",
    });
  });

  const GLOBAL = `total: int = 0\nadd(n: int) { total = total + n }\nget(): int { return total }\n${main(`add(2) ${show("get()")}`)}`;

  test("the function that sets a global wrongly is named, and not its reader", (context) => {
    expect(faultIn(context, GLOBAL, ["+ n", "- n"])).toMatchObject({
      function: "add",
      theirs: "returned, and total is -2",
      certain: true,
    });
  });

  test("nobody is accused over a global that cannot be found", (context) => {
    const edit = (text) => text.replaceAll("total", "slot7");
    const { fault, text } = miscompiled(context, format, GLOBAL, ["+ n", "- n"], { edit });
    expect(fault.certain).toBe(false);
    expect(text).toContain("get depends on the global total");
  });

  test("a function that reads input is not blamed for its place in the input", (context) => {
    const source = `next(): int { n: int, _ = parseInt(readln()) return n }\n${main(`_ = readln() ${show("next()")}`)}`;
    expect(faultIn(context, source, ["_ = readln() ", ""])).toMatchObject({ function: "main" });
  });

  test("calls that were inlined or dropped are passed over", (context) => {
    const source = `id(n: int): int { return n }\nbad(n: int): int { return id(n) + 1 }\n${main(`_ = id(9) ${show("bad(id(1)) + id(2)")}`)}`;
    const change = [
      `id(n) + 1 }\n${main("_ = id(9) println(unparseInt(bad(id(1)) + id(2)))")}`,
      `n + 2 }\n${main(show("bad(1) + id(2)"))}`,
    ];
    expect(faultIn(context, source, change)).toMatchObject({ function: "bad", uncleared: ["id"] });
  });

  test("a function that traps or prints something else is named", (context) => {
    const source = `at(a: int[]): int { return a[1] }\nsay() { print("yes") }\n${main(`say() ${show("at({1, 2})")}`)}`;
    expect(faultIn(context, source, ["a[1]", "a[2]"])).toMatchObject({ function: "at", kind: "trap" });
    expect(faultIn(context, source, ["yes", "yep"])).toMatchObject({ function: "say", callee: "print" });
  });

  test("deep recursion is followed to its base case", (context) => {
    const source = `sum(n: int): int { if n == 0 { return 0 } return n + sum(n - 1) }\n${main(show("sum(15000)"))}`;
    expect(faultIn(context, source, ["return 0", "return 1"])).toMatchObject({ function: "sum", arguments: ["0"] });
  });

  test("a mistake after very many calls is found, and the limit is stated", (context) => {
    const source = `fib(n: int): int { if n < 2 { return n } return fib(n - 1) + fib(n - 2) }
      half(n: int): int { return n / 2 }\n${main(show("half(fib(27))"))}`;
    expect(miscompiled(context, format, source, ["/ 2", "/ 3"])).toMatchObject({
      fault: { function: "half" },
      partlyCompared: ["fib"],
      text: expect.stringContaining("20000 calls"),
    });
  });
});

test("records are compared by their fields, cycles included", (context) => {
  const source = `record Node { value: int next: Node }
    close(n: Node) { n.next = Node(2, n) }\n${main(`n: Node = Node(1, null) close(n) ${show("n.next.next.value")}`)}`;
  const { fault } = miscompiled(context, "s", source, ["Node(2, n)", "Node(2, Node(3, n))"], { ending: "rh" });
  expect(fault).toMatchObject({ function: "close", arguments: ["Node{value: 1, next: null}"] });
  expect(fault.ours).toContain("n.next.next is <the same as n>");
});

test("a method is named", (context) => {
  const source = `class Counter { n: int step() { n = n + 1 } }\n${main(`c: Counter = new Counter c.step() ${show("c.n")}`)}`;
  expect(miscompiled(context, "s", source, ["n + 1", "n + 2"]).fault).toMatchObject({
    function: "Counter.step",
    certain: true,
  });
});

test("IR is told by its content, and a loop at a function's start is no call", () => {
  const ir = `(COMPUNIT a (FUNC _Idown_ii (SEQ (LABEL top) (MOVE (TEMP _ARG0) (SUB (TEMP _ARG0) (CONST 2)))
      (CJUMP (GT (TEMP _ARG0) (CONST 0)) top) (RETURN (TEMP _ARG0))))
    (FUNC _Imain_paai (EXP (CALL (NAME _Iprintln_pai) (CALL (NAME _IunparseInt_aii) (CALL (NAME _Idown_ii) (CONST 5)))))))`;
  const cwd = folderWith({ "a.xi": `${USES}down(n: int): int { return 0 }\n${main(show("down(5)"))}`, "out.txt": ir });
  expect(compare(cwd, "a.xi", "out.txt").fault).toMatchObject({
    function: "down",
    kind: "answer",
    theirs: "returned -1",
  });
});

describe("assembly", () => {
  const SOURCE = `${USES}g: int = 7\npair(): int, int { return g, 2 }\n${main(`a: int, b: int = pair() ${show("a / b")}`)}`;
  /** It has absolute addresses, a constructor, no global symbol, and no name that tells its ABI. */
  const ATT = `.text
setup: movq $7, g
  ret
_Ipair_t2ii:
  movq g, %rax
  movq $2, %rdx
  ret
_Imain_paai:
  subq $8, %rsp
  call _Ipair_t2ii
  movq %rdx, %rcx
  cqto
  idivq %rcx
  movq %rax, %rdi
  call _IunparseInt_aii
  movq %rax, %rdi
  call _Iprintln_pai
  addq $8, %rsp
  ret
.data
g: .quad 0
.section .ctors
  .quad setup
`;
  function against(context, assembly, flags = [], source = SOURCE) {
    needsTracer(context);
    return compare(folderWith({ "a.xi": source, out: assembly }), "a.xi", "out", flags);
  }

  test("agrees as students write it, also with Windows line ends", (context) => {
    expect(against(context, ATT.replaceAll("\n", "\r\n"))).toMatchObject({
      status: 0,
      format: "assembly",
      abi: "2019",
    });
  });

  test("follows the ABI that its symbols or the user name", (context) => {
    expect(against(context, `${ATT}.text\njmp _eta_out_of_bounds`)).toMatchObject({ status: 0, abi: "2023" });
    expect(against(context, `${ATT}.text\njmp _I_outOfBounds_p`, ["--set", "abi=2019"])).toMatchObject({
      status: 0,
      abi: "2019",
    });
    const hidden = ATT.replace("movq $2, %rdx", "movq %rax, (%rdi); movq $2, 8(%rdi)").replace(
      "call _Ipair_t2ii",
      "sub $16, %rsp; mov %rsp, %rdi; call _Ipair_t2ii; pop %rax; pop %rdx",
    );
    expect(against(context, `${hidden}.text\njmp _I_outOfBounds_p`)).toMatchObject({ status: 0, abi: "2011" });
  });

  test("fails for a clobbered register, though the output agrees", (context) => {
    const { status, violations, text } = against(
      context,
      ATT.replace("movq $2, %rdx", "movq $2, %rdx; xor %r12, %r12"),
    );
    expect([status, violations]).toMatchObject([1, [{ caller: "main", callee: "pair", register: "r12", line: 10 }]]);
    expect(text).toContain("at out:10: call _Ipair_t2ii");
  });

  test("must preserve registers for the library too", (context) => {
    const { violations } = against(context, ATT.replace("cqto", "cqto; mov %rax, %rbx"));
    expect(violations).toMatchObject([{ caller: null, callee: "main", register: "rbx", line: null, calleeLine: 9 }]);
  });

  test("fails for a misaligned stack, also past the limit on calls", (context) => {
    const loop =
      "push %rbx; push %rbx; mov $30000, %rbx\n1: call _Ipair_t2ii\ndec %rbx; jnz 1b; pop %rbx\ncall _Ipair_t2ii\npop %rbx";
    expect(against(context, ATT.replace("call _Ipair_t2ii", loop))).toMatchObject({
      status: 1,
      violations: [{ kind: "alignment", caller: "main", callee: "pair", misalignment: 8, line: 13 }],
    });
  });

  test("that crashes is shown at its line", (context) => {
    const { fault, text } = against(context, ATT.replace("movq g, %rax", "movq 8, %rax"));
    expect(fault).toMatchObject({ function: "pair", kind: "crash" });
    expect(text).toContain("at out:5: movq 8, %rax");
  });

  test("may leave a division by zero to the processor, and keeps its output", (context) => {
    const source = SOURCE.replace("a / b))", "a / b)) a = a / (b - 2)");
    expect(against(context, ATT.replace("addq", "xor %ecx, %ecx; idivq %rcx; addq"), [], source).status).toBe(0);
  });

  test("that never ends is undecided", (context) => {
    const result = against(context, ATT.replace("movq g, %rax", "1: jmp 1b"), ["--set", "max-seconds=0.5"]);
    expect(result).toMatchObject({ status: 5, fault: { function: "pair", kind: "limit" } });
  });

  test("that does not assemble or link is refused in its own terms", (context) => {
    expect(against(context, ATT.replace("cqto", "nonsense"))).toMatchObject({
      status: 1,
      text: expect.stringMatching(/\nout:12:.*nonsense/),
    });
    expect(against(context, ATT.replace("_Iprintln_pai", "_Iprintln_pi")).text).toMatch(
      /cannot link out: println\(int\)/,
    );
  });

  test("needs a C compiler", () => {
    const cwd = folderWith({ "a.xi": SOURCE, "a.s": ATT });
    expect(compare(cwd, "a.xi", "a.s", [], { env: { CC: "no-such-compiler" } }).status).toBe(2);
  });
});

describe("binaries", () => {
  const SOURCE = USES + main(show(1));

  test("without symbols have only their output compared", (context) => {
    needsTracer(context);
    needs(context, "strip");
    const cwd = folderWith({ "a.xi": SOURCE });
    xi(["build", "a.xi", "-o", "a"], { cwd });
    execFileSync("strip", [join(cwd, "a")]);
    expect(compare(cwd, "a.xi", "a")).toMatchObject({
      status: 0,
      text: expect.stringContaining("Only the output was compared"),
    });
    chmodSync(join(cwd, "a"), 0o644);
    expect(compare(cwd, "a.xi", "a")).toMatchObject({ status: 1, text: expect.stringContaining("chmod +x") });
  });

  test("for another processor, or cut short, are refused", () => {
    const header = Buffer.alloc(64);
    header.write("\x7fELF\x02\x01", "latin1");
    header.writeUInt16LE(243, 18);
    const cwd = folderWith({ "a.xi": SOURCE, other: header, short: header.subarray(0, 20) });
    expect(compare(cwd, "a.xi", "other")).toMatchObject({ status: 1, text: expect.stringContaining("code for riscv") });
    expect(compare(cwd, "a.xi", "short")).toMatchObject({ status: 1, text: expect.stringContaining("cut short") });
  });
});

describe("a program that prints an address", () => {
  const printing = (value) => `(EXP (CALL (NAME _Iprintln_pai) (CALL (NAME _IunparseInt_aii) ${value})))`;
  const ALLOCATION = "(CALL (NAME _xi_alloc) (CONST 8))";
  function compared(statements, flags = []) {
    const spread = "(MUL (SUB (TEMP _ARG0) (TEMP _ARG1)) (SUB (TEMP _ARG1) (TEMP _ARG0)))";
    const functions = `(FUNC _Ispread_iii (RETURN ${spread})) (FUNC _Imain_paai (SEQ ${statements}))`;
    const cwd = folderWith({ "a.ir": `(COMPUNIT a (DATA d (1)) ${functions})` });
    return jsonLines(xi(["compare", "a.ir", "--json", ...flags], { cwd }).stdout)[0];
  }

  test.for([ALLOCATION, "(NAME d)", `(SUB ${ALLOCATION} ${ALLOCATION})`])("blames no pass: %s", (value, context) => {
    needsTracer(context);
    const { data, text } = compared(printing("(CONST 1)") + printing(value));
    expect(data).toMatchObject({ culprit: null, addressUse: { line: 2 } });
    expect(text).toContain("prints an address");
  });

  test("does not hide a pass that breaks an earlier line", () => {
    const statements = printing("(CALL (NAME _Ispread_iii) (CONST 5) (CONST 2))") + printing(ALLOCATION);
    expect(compared(statements, ["--set", "bug=commute-sub"]).data).toMatchObject({
      addressUse: null,
      culprit: { pass: expect.any(String) },
    });
  });
});
