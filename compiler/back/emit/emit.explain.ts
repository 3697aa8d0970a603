import { present } from "../../core/invariant.ts";
import type { CodeLine } from "../../core/listing.ts";
import type { PassContext, PassOver } from "../../core/pass.ts";
import { type Guide, guided, type Walk } from "../../core/step.ts";
import { OUT_OF_BOUNDS } from "../../ir/library.ts";
import { AssemblyFile, type EmitForms } from "./emit.ts";
import { type EmitEvent, emitFunction } from "./function.ts";
import { isDirective } from "./text.ts";

const LINES_SHOWN = 12;

const emitGuide: Guide<EmitEvent, readonly CodeLine[]> = {
  title: "Writing assembly",
  pseudocode: `
    write the label and the prologue        @prologue
    for each block, in order
      if a loop starts here, align it       @align
      write its instructions                @write
      if it goes on to the next block
        leave that jump out                 @fall-through
        or invert the test, to allow that   @invert
    write a stub for each kind of trap      @stub`,
  words: {
    prologue: ({ name, linkName, empty }) =>
      `${name} starts at the label ${linkName}, ${empty ? "and needs no prologue" : "with the prologue that makes its frame"}.`,
    align: ({ block }) =>
      `A loop starts at ${block.label}, so it is aligned: the processor then fetches it in fewer pieces.`,
    write: ({ block }) => `${block.label} is written out, with a register or a stack address in place of each value.`,
    "fall-through": ({ block, next }) =>
      `${next.label} comes right after ${block.label}, so no jump is needed to get there.`,
    invert: ({ block, next, other }) =>
      `If ${block.label}'s test holds it goes to ${next.label}, which comes next anyway. So the test is inverted, and only the jump to ${other.label} is written.`,
    stub: ({ trap }) =>
      `Every failed ${trap === OUT_OF_BOUNDS ? "bounds check" : "check of a divisor"} jumps to one stub after the function, out of the way of the code that runs.`,
  },
  tally: { "fall-through": "jumps left out", invert: "tests inverted", align: "loops aligned" },
  state: (lines) => [
    {
      title: "last lines written",
      columns: ["assembly"],
      rows: lines
        .filter((line) => !isDirective(line))
        .slice(-LINES_SHOWN)
        .map(({ text }) => [text]),
    },
  ],
};

export const emitPass: PassOver<EmitForms> = {
  name: "emit",
  summary: "write the assembly file",
  about:
    "Each instruction is written for the assembler, with prologues, epilogues and data around them. Jumps to the next block are left out, and traps go out of line. Line tables and unwind information let gdb follow the Xi source.",
  guides: [emitGuide],
  from: "machine",
  to: "assembly",
  run: emitAll,
};

function* emitAll(unit: EmitForms, context: PassContext): Walk {
  const module = present(unit.machine, "machine IR");
  const file = new AssemblyFile(module, unit.source.path);
  for (const fn of context.each(module.functions)) {
    file.add(fn, yield* guided(emitGuide, emitFunction(fn, module.target.syntax, file.symbols)));
  }
  unit.assembly = file.finish();
}
