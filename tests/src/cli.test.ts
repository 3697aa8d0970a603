import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BINARY, folderWith, jsonLines, xi } from "../support/cli.ts";
import { example } from "../support/examples.ts";
import { needs, needsSystem } from "../support/tools.ts";

const ECHO = "use io\nmain(args: int[][]) { println(args[0] + args[1] + readln()); println(args[2]) }";

test("check reports each error with its place, and exits with 1", () => {
  const cwd = folderWith({ "bad.xi": "f() {\n  x: int = true\n  y = 1\n}", "good.xi": "f() { }" });
  const { status, stderr } = xi(["check", "good.xi", "bad.xi", "absent.xi"], { cwd });
  expect(status).toBe(1);
  expect(stderr.match(/^\S+ (?:error|absent.*)/gm)).toEqual([
    "bad.xi:2:12: error",
    "bad.xi:3:3: error",
    "error: absent.xi: no such file",
  ]);
});

test.for([[], ["--at", "irgen"], ["--at", "emit"], ["--native", "-O2"]])(
  "run %j passes input and arguments, and a trap exits with 3",
  (flags, context) => {
    if (flags.includes("--native")) needs(context, "cc");
    const cwd = folderWith({ "-it's here.xi": ECHO });
    expect(xi(["run", ...flags, "--", "-it's here.xi", "--é"], { cwd, input: "ß\r\n" })).toEqual({
      status: 3,
      stdout: "-it's here.xi--éß\n",
      stderr: "array index out of bounds\n",
    });
  },
);

test.each([
  [["run", "examples/gcd.xi", "--at", "parse"], "no code to run before irgen"],
  [["run", "examples/gcd.xi", "--set", "regalloc=lineer"], "Did you mean linear?"],
  [["run", "examples/gcd.xi", "--passes", "scp"], "Did you mean sccp?"],
  [["build"], "missing required argument"],
])("wrong usage %j exits with 2", (args, why) => {
  const { status, stderr } = xi(args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(why)]);
});

test("--json prints a line for each command, and a failure does not stop the batch", () => {
  const script = "\ufeff:fn gcd\r\n:goto cfg\r\n:nonsense\r\n:cfg\r\n:dom\r\n:goto regalloc\r\n:intervals\r\n:run";
  const { status, stdout } = xi(["examples/gcd.xi", "--json", "-O0"], { input: script });
  const [, , nonsense, cfg, dom, , intervals, run] = jsonLines(stdout);
  expect([status, nonsense.ok]).toEqual([1, false]);
  expect(cfg).toMatchObject({ command: "cfg", ok: true, position: { pass: "cfg", function: "gcd" } });
  expect(cfg.data).toMatchObject({ entry: "entry", successors: { "while.1": ["body.1", "done.1"] } });
  expect(dom.data).toMatchObject({ idom: { entry: null, "end.2": "body.1" }, frontier: { "then.2": ["end.2"] } });
  expect(intervals.data.intervals.find(({ value }) => value === "a.1").location).toBe("rdi");
  expect(run.data).toMatchObject({ stdout: "40\n", trap: null, instructions: expect.any(Number) });
});

test("without a C compiler, native commands say what to install and compare uses the simulator", () => {
  const env = { PATH: folderWith(), CC: "" };
  const native = xi(["run", "examples/gcd.xi", "--native"], { env });
  expect([native.status, native.stderr]).toEqual([2, expect.stringMatching(/install/i)]);
  const compared = xi(["compare", "examples/gcd.xi"], { env });
  expect([compared.status, compared.stdout]).toEqual([0, expect.stringContaining("The simulator stood in")]);
});

test("build links Xi, object and C files, and never overwrites a source or spoils an output", (context) => {
  needs(context, "cc");
  const cwd = folderWith({
    "main.xi": "use io use conv use parts\nmain(args: int[][]) { println(unparseInt(twice(inC()))) }",
    "parts.ixi": "twice(n: int): int\ninC(): int",
    "twice.xi": "twice(n: int): int { return 2 * n }",
    "part.c": "long _IinC_i(void) { return 21; }",
  });
  expect(xi(["build", "-c", "-O2", "twice.xi"], { cwd }).status).toBe(0);
  expect(xi(["build", "main.xi", "twice.o", "part.c"], { cwd }).status).toBe(0);
  expect(xi(["build", "main.xi"], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining("twice") });
  expect(execFileSync(join(cwd, "main"), { encoding: "utf8" })).toBe("42\n");
  expect(xi(["build", "-S", "main.xi", "-o", "./twice.xi"], { cwd }).stderr).toContain("would overwrite the source");
  expect(readFileSync(join(cwd, "twice.xi"), "utf8")).toContain("2 * n");
  expect(readdirSync(cwd).sort()).toEqual(["main", "main.xi", "part.c", "parts.ixi", "twice.o", "twice.xi"]);
});

test("what --emit ir writes runs again", () => {
  const cwd = folderWith({ "gcd.xi": example("gcd.xi") });
  xi(["build", "gcd.xi", "--emit", "ir"], { cwd });
  expect(xi(["run", "gcd.xir", "-O2"], { cwd }).stdout).toBe("40\n");
});

test("a closed pipe ends a run quietly", (context) => {
  needsSystem(context, "POSIX");
  const cwd = folderWith({ "yes.xi": 'use io main(args: int[][]) { while true println("y") }' });
  const { stdout, stderr } = spawnSync("sh", ["-c", '"$0" "$1" run yes.xi | head -n 1', process.execPath, BINARY], {
    cwd,
    encoding: "utf8",
  });
  expect([stdout, stderr]).toEqual(["y\n", ""]);
});

// V8 allows 864 KB on Arm, where frames are a little larger too, and no flag changes that once it has started.
test("trees just under the depth limit overflow no stack", () => {
  const deep = 990;
  const cwd = folderWith({
    "deep.xi": `use io use conv
      id(n: int): int { return n }
      nested(n: int): int { ${"if n > 0 ".repeat(deep)} n = 7; return n }
      main(args: int[][]) {
        a: int[] = {0}; n: int = length(args)
        println(unparseInt(${"a[".repeat(deep)}0${"]".repeat(deep)}))
        println(unparseInt(${"id(".repeat(deep)}nested(n)${")".repeat(deep)}))
        println(unparseInt(n${" + n".repeat(deep)}))
        if n > 0${" & n > 0".repeat(deep)} println("a"${' + ""'.repeat(deep)})
      }`,
  });
  const commands = [":ast", ":goto irgen", ":run", ":continue", ":run"].flatMap((command) => ["-c", command]);
  const { stdout, status } = xi(["deep.xi", "--json", "-O0", ...commands], { cwd, nodeFlags: ["--stack-size=800"] });
  expect(status).toBe(0);
  expect(jsonLines(stdout).flatMap(({ data }) => data?.stdout ?? [])).toEqual(Array(2).fill(`0\n7\n${deep + 1}\na\n`));
});

test("Xi that is never finished is an error, before a command and at the end", () => {
  const { status, stdout } = xi(["--json"], { input: "1 +\n:breaks\nf(n: int) {\n" });
  expect(jsonLines(stdout).map(({ command, ok }) => `${command} ${ok}`)).toEqual([
    "eval false",
    "breaks true",
    "eval false",
  ]);
  expect(status).toBe(1);
});

test("compare starts a .lam program at its evaluator, and stops at a student's crash", () => {
  const cwd = folderWith({
    "p.lam": "(fun x -> x + 1) 41",
    "p.ir": "(COMPUNIT p (FUNC _Imain_paai (SEQ\n (MOVE (TEMP a) (MEM (TEMP unset)))\n (RETURN))))",
  });
  const [{ data }] = jsonLines(xi(["compare", "p.lam", "--json"], { cwd }).stdout);
  expect([data.agree, data.stages[0]]).toMatchObject([true, { pass: "parse", stdout: "42\n" }]);
  expect(xi(["compare", "p.ir"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("crashed on line 2"),
  });
});

test("a plug-in's timer does not keep a finished command alive, and all its output arrives", () => {
  const cwd = folderWith({ "p.mjs": 'setInterval(() => {}, 1000); export default { name: "idle", *run() {} };' });
  const { status, stdout } = xi(["gcd", "--plugin", "p.mjs", ...Array(40).fill(["-c", ":help"]).flat(), "-c", ":run"], {
    cwd,
  });
  expect([status, stdout.length > 2 ** 17, stdout.trimEnd().split("\n").at(-2)]).toEqual([0, true, "40"]);
});
