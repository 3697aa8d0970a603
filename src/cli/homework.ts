// `xi-repl homework SHEET --student ID` and `xi-repl grade SHEET ANSWERS…`.
import { UserError } from "../../compiler/core/errors.ts";
import { csvOf, gradescopeOf, type Marks } from "../../lessons/homework/marks.ts";
import { printable } from "../../tui/views/text/printable.ts";
import { Grader } from "../commands/homework/grader.ts";
import { EXIT } from "../failure.ts";
import { linesOf } from "../files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import { quotedWord } from "../session/arguments.ts";
import { debug } from "./debug.ts";
import type { CliContext } from "./flags.ts";
import { printJson, printJsonLine, printLines } from "./output.ts";

interface HomeworkFlags {
  readonly student: string;
  readonly o?: string;
  readonly c?: readonly string[];
  readonly script?: string;
}

export function homeworkCommand(sheet: string, flags: HomeworkFlags, context: CliContext): Promise<number> {
  const words = [sheet, flags.student, ...(flags.o === undefined ? [] : [flags.o])];
  return debug(undefined, flags, context, `:homework ${words.map(quotedWord).join(" ")}`);
}

export async function gradeCommand(
  sheet: string,
  paths: readonly string[],
  format: "csv" | "gradescope",
  { config, json }: CliContext,
): Promise<number> {
  const grader = await Grader.open(sheet, { host: NODE_HOST, config });
  const students: Marks[] = [];
  const errors: string[] = [];
  const firstFiles = new Map<string, string>();
  const tell = (kind: string, text: string): void => printLines([printable(`${kind}: ${text}`)], process.stderr);
  for (const path of paths) {
    try {
      const { marks, warnings } = await grader.grade(path);
      const first = firstFiles.get(marks.student);
      if (first === undefined) firstFiles.set(marks.student, path);
      else tell("warning", `${path}: ${marks.student} also handed in ${first}`);
      for (const warning of warnings) tell("warning", warning);
      students.push(marks);
      if (format === "gradescope") printJsonLine(gradescopeOf(marks, warnings));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      tell("error", error.message);
      errors.push(error.message);
      if (format === "gradescope") printJsonLine(gradescopeOf(null, [error.message]));
    }
  }
  const csv = csvOf(grader.assignments.topics, students);
  if (format === "csv" && json)
    printJson({ command: "grade", ok: errors.length === 0, text: csv, data: { students, errors } });
  else if (format === "csv") printLines(linesOf(csv));
  return errors.length > 0 ? EXIT.failed : EXIT.fine;
}
