// `xi-repl xic`: the compiler as the course's scripts expect it.
import { existsSync, statSync } from "node:fs";
import { dirname, extname, isAbsolute, join, normalize, parse } from "node:path";
import { present } from "../../compiler/core/invariant.ts";
import { CompileError, type Source } from "../../compiler/core/source.ts";
import { listOf } from "../../compiler/core/words.ts";
import { writeCourseIr } from "../../compiler/languages/course-ir/write.ts";
import {
  courseErrorLine,
  lexedFile,
  parsedFile,
  typedFile,
} from "../../compiler/languages/xi/course/course-formats.ts";
import { type Dialect, fixedDialect, isInterfacePath } from "../../compiler/languages/xi/dialects.ts";
import { xiOrOxi } from "../../compiler/languages/xi/xi-or-oxi.ts";
import { optionalPasses } from "../../compiler/pipeline/choose-passes.ts";
import { functionsOf } from "../../compiler/pipeline/code.ts";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { WriteError } from "../../runtime/errors.ts";
import { writeAtomically } from "../../runtime/toolchain/atomic-write.ts";
import { makeFolders } from "../../runtime/toolchain/folders.ts";
import { printable } from "../../tui/views/text/printable.ts";
import { controlFlowDot } from "../commands/export/graphs.ts";
import { DEFAULT_CONFIG, roomCheckFor } from "../config.ts";
import { EXIT, failureOf, UsageError } from "../failure.ts";
import { FileError, interfaceFinder, readSource, slashed } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import { complain, printLines } from "./output.ts";
import { OPTIMIZATIONS, parseXicArguments, XIC_HELP, type XicRequest } from "./xic-options.ts";

/** Returns the exit status. A file that fails does not stop the others. */
export async function xic(argv: readonly string[]): Promise<number> {
  const request = parseXicArguments(argv);
  if (argv.length === 0 || request.has("--help")) {
    printLines(XIC_HELP);
    return EXIT.fine;
  }
  if (request.has("--report-opts")) printLines(Object.keys(OPTIMIZATIONS));
  else if (request.files.length === 0) throw new UsageError("xic needs a source file; see xi-repl xic --help");
  let status: number = EXIT.fine;
  for (const file of request.files) {
    try {
      status = Math.max(status, await new Job(file, request).run());
    } catch (error) {
      if (error instanceof CompileError) printLines([printable(courseErrorLine(error.diagnostics[0]))]);
      const failure = await failureOf(NODE_HOST, error, {
        path: file,
        config: { ...DEFAULT_CONFIG, options: request.options },
      });
      complain("xic", false, failure);
      status = Math.max(status, error instanceof CompileError ? request.course.rejected : failure.status);
    }
  }
  return status;
}

/** All that is asked for one file. */
class Job {
  private readonly source: Source;
  private readonly dialect: Dialect;
  private readonly pipeline: Pipeline;

  constructor(
    private readonly file: string,
    private readonly request: XicRequest,
  ) {
    const path = isAbsolute(file) ? file : join(request.valuesOf("-sourcepath").at(-1) ?? "", file);
    const { endings } = request.course;
    if (!Object.hasOwn(endings, extname(file)))
      throw new FileError(file, `xic takes only ${listOf(Object.keys(endings))} files`);
    this.source = { path: file, text: orEmpty(() => readSource(NODE_FILES, path)).text };
    const find = interfaceFinder(NODE_FILES, path, [...request.valuesOf("-libpath"), "."]);
    const findInterface = (name: string): Source | null => orEmpty(() => find(name));
    this.dialect = fixedDialect(file, endings[extname(file)]) ?? xiOrOxi(this.source, findInterface);
    const settings = { ...request.options.settings, dialect: this.dialect.name };
    const checkRoom = roomCheckFor(this.source, NODE_HOST);
    this.pipeline = new Pipeline(this.source, { ...request.options, settings, findInterface, checkRoom });
  }

  async run(): Promise<number> {
    const { request, pipeline } = this;
    const wantsIr = request.has("--irgen") || request.has("--irrun");
    const wantsCode =
      wantsIr ||
      (["--optir", "--optcfg", "-d", "-target"] as const).some((option) => request.valuesOf(option).length > 0);
    const reports = await this.writeReports();
    if (reports > 0 && !wantsCode) return EXIT.fine;
    if (isInterfacePath(this.file)) {
      const { error } = typedFile(this.source, pipeline.options.findInterface, this.dialect);
      if (error) throw new CompileError([error]);
      return EXIT.fine;
    }
    for (const phase of request.valuesOf("--optir"))
      await this.writeIr(`_${phase}.ir`, this.after(phase), phase === "final");
    for (const phase of request.valuesOf("--optcfg")) await this.writeGraphs(phase);
    const unit = pipeline.compile();
    await this.write("-d", ".s", present(unit.assembly, "assembly").text);
    if (!wantsIr) return EXIT.fine;
    const written = await this.writeIr(".ir", unit, true);
    return request.has("--irrun") ? this.interpret(written) : EXIT.fine;
  }

  /** Writes them all, even if the program is wrong, and then throws its error. Returns how many were asked for. */
  private async writeReports(): Promise<number> {
    const { source, dialect, request, pipeline } = this;
    const reports = [
      ...(request.has("--lex") ? [{ ending: ".lexed", ...lexedFile(source, dialect) }] : []),
      ...(request.has("--parse") ? [{ ending: ".parsed", ...parsedFile(source, dialect) }] : []),
      ...(request.has("--typecheck")
        ? [{ ending: ".typed", ...typedFile(source, pipeline.options.findInterface, dialect, request.course.title) }]
        : []),
    ];
    for (const { ending, text } of reports) await this.write("-D", ending, text);
    const error = reports.findLast((report) => report.error)?.error;
    if (error) throw new CompileError([error]);
    return reports.length;
  }

  /** A pass that the options leave out is put in, for this look alone. There is no graph before `cfg`. */
  private after(phase: string): Unit {
    const { options } = this.pipeline;
    const isOptional = optionalPasses(options).some(({ name }) => name === phase);
    const switched = isOptional ? { ...options.switched, [phase]: true } : options.switched;
    const pipeline = new Pipeline(this.source, { ...options, switched });
    const first = pipeline.indexOf("cfg");
    // SSA form is only a means to optimize, so without any optimization the final IR is the initial one.
    if (phase === "final")
      return pipeline.compile(pipeline.stages[pipeline.lastIrIndex].pass.optional ? pipeline.lastIrIndex : first);
    return pipeline.compile(phase === "initial" ? first : Math.max(first, pipeline.indexOf(phase)));
  }

  /** Folded constants stay so in the final IR, whatever later passes and the writer's own checks bring. */
  private async writeIr(ending: string, { ir }: Unit, isFinal: boolean): Promise<string> {
    const { course, options } = this.request;
    const folds = isFinal && OPTIMIZATIONS.cf.passes.some((pass) => options.switched[pass]);
    return this.write("-D", ending, writeCourseIr(present(ir, "IR"), parse(this.file).name, course.ir, folds));
  }

  private async writeGraphs(phase: string): Promise<void> {
    const unit = this.after(phase);
    for (const { name } of functionsOf(unit)) {
      await this.write("-D", `_${name}_${phase}.dot`, present(controlFlowDot(unit, name), "graph"));
    }
  }

  /** Runs the very file that was written. */
  private async interpret(path: string): Promise<number> {
    const { run } = await import("./run.ts");
    const config = { ...DEFAULT_CONFIG, options: this.request.options };
    return run(path, [], { at: "parse" }, { config, json: false, plain: true, ascii: false });
  }

  /** Returns the path that it wrote. */
  private async write(folderOption: "-D" | "-d", ending: string, text: string): Promise<string> {
    const folder = this.request.valuesOf(folderOption).at(-1);
    const name = normalize(this.file).slice(0, -extname(this.file).length) + ending;
    // Even the outputs of `../a.xi` stay below a folder that was named.
    const path =
      folder === undefined
        ? name
        : join(folder, slashed(name.slice(parse(name).root.length)).replace(/^(\.\.\/)+/, ""));
    try {
      makeFolders(dirname(path));
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      throw new WriteError(`cannot make the folder ${dirname(path)} (${code})`, { cause });
    }
    await writeAtomically(path, text);
    return path;
  }
}

/** An empty file has no tokens, and the course's tests ask for just that. */
function orEmpty<Found>(read: () => Found): Found | Source {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const { path } = error;
    if (existsSync(path) && statSync(path).isFile() && statSync(path).size === 0) return { path, text: "" };
    throw error;
  }
}
