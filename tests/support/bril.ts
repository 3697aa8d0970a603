import { join } from "node:path";
import { brilJson, brilText } from "../../compiler/languages/bril/print.ts";
import { brilOf } from "../../compiler/pipeline/bril-output.ts";
import { DEFAULT_OPTIONS } from "../../compiler/pipeline/options.ts";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { runToEnd } from "../../runtime/run.ts";
import { utf8Text } from "../../src/bytes.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { folderWith } from "./cli.ts";

export function brilPipeline(text, options = {}) {
  return new Pipeline({ path: "test.bril", text }, { ...DEFAULT_OPTIONS, ...options });
}

export function runUnit(unit, args = [], limits = {}) {
  const { stdout, end, counts } = runToEnd(unit, {
    host: NODE_HOST,
    args: ["test", ...args],
    input: new Uint8Array(),
    limits,
  });
  return { stdout: utf8Text(stdout), end, instructions: counts.instructions };
}

export function runAsWritten(text, args = [], limits = {}) {
  return runUnit(brilPipeline(text).compile(0), args, limits);
}

/** The program after its last IR pass, as Bril. */
export function writtenBack(text, options = {}) {
  const pipeline = brilPipeline(text, options);
  return brilText(brilOf(pipeline.compile(pipeline.lastIrIndex), pipeline.options));
}

export function asJson(text) {
  return brilJson(brilPipeline(text).compile(0).own.program);
}

export const WRONG_SUBTRACTION = 'for (const instr of instrs) if (instr.op === "sub") instr.args.reverse();';

/** The command of a filter that runs this JavaScript on `program`, whose items are all in `instrs`. */
export function filterWith(code) {
  const script = `const program = JSON.parse(require("fs").readFileSync(0, "utf8"));
    const instrs = program.functions.flatMap((fn) => fn.instrs);
    ${code}
    console.log(JSON.stringify(program));`;
  return `"${process.execPath}" "${join(folderWith({ "pass.cjs": script }), "pass.cjs")}"`;
}
