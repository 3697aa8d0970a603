import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { textOf } from "../../../compiler/core/listing.ts";
import { link } from "../../../runtime/toolchain/link.ts";
import { isHost } from "../../../runtime/toolchain/platform.ts";
import { folderWith } from "../../support/cli.ts";
import { platformOf } from "../../support/machine.ts";
import { needs } from "../../support/tools.ts";
import { emit } from "./support.ts";

const platform = platformOf({ target: "x86-64" });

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
  expect(assembly.text).toMatch(/\.p2align 6,,\d+\n\.Lsum\.while\.1:/);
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
  const output = join(folderWith(), "program");
  const { assembly } = emit(lines.join("\n"), { path: 'é "\\\n/down.xi' });
  await link({ platform, abi: "2011", inputs: [{ text: assembly.text, extension: ".s" }], output });
  const commands = ["break down.xi:3", "run", "backtrace 4"].flatMap((command) => ["-ex", command]);
  const { stdout } = spawnSync("gdb", ["-nx", "-batch", ...commands, output], { encoding: "utf8" });
  const frames = [...stdout.matchAll(/^#\d .*?(_I\w+) \(\) at [^#]*?down\.xi:(\d+)/gm)].map(
    ([, name, line]) => `${name}:${line}`,
  );
  expect(frames).toEqual(["_Idown_ii:3", "_Idown_ii:2", "_Idown_ii:2", "_Imain_paai:6"]);
});
