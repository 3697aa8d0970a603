// Running and timing commands, and summing the times up.
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { join } from "node:path";
import { UserError } from "../../compiler/core/errors.ts";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";

export type Command = readonly string[];

/** What all parts of one run share. */
export interface Bench {
  /** For scratch files. */
  readonly folder: string;
  /** Small sizes and one round, to see that it works. The figures then mean nothing. */
  readonly quick: boolean;
}

export const INTERRUPTED = 130;
const BINARY = join(packageRoot(), "dist", "xi-repl.js");

/** Node would read these at each start, which would flatter every ratio to `node -e 0`. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

export function xi(...args: string[]): Command {
  return [process.execPath, BINARY, ...args];
}

/** Throws unless the command succeeds. */
export function execute([program, ...args]: Command, env: NodeJS.ProcessEnv = {}): SpawnSyncReturns<string> {
  const result = spawnSync(program, args, { encoding: "utf8", env: { ...ENVIRONMENT, ...env }, maxBuffer: 2 ** 28 });
  if (result.status === 0) return result;
  if (result.signal === "SIGINT" || result.status === INTERRUPTED) process.exit(INTERRUPTED);
  const cause = result.error?.message ?? result.signal ?? `status ${result.status}`;
  throw new UserError(`${[program, ...args].join(" ")} failed (${cause})\n${result.stderr ?? ""}`.trim());
}

export function timed(command: Command): { milliseconds: number; stdout: string } {
  const start = performance.now();
  const { stdout } = execute(command);
  return { milliseconds: performance.now() - start, stdout };
}

/** Also the processor time of all its threads and children, which the shell's `times` prints last. */
export function timedWithProcessor(command: Command): { milliseconds: number; processor: number } {
  const { milliseconds, stdout } = timed(["sh", "-c", '"$@" && times', "sh", ...command]);
  const [user, system] = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)]
    .slice(-2)
    .map(([, minutes, seconds]) => 1000 * (60 * Number(minutes) + Number(seconds)));
  return { milliseconds, processor: user + system };
}

const REPORT_PEAK = `process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

export function peakMebibytes([node, ...args]: Command): number {
  const { stderr } = execute([node, "--import", `data:text/javascript,${REPORT_PEAK}`, ...args]);
  return Number(stderr.trim().split("\n").at(-1)) / 1024;
}

/** The median time of each command. They take turns, so that a busy moment slows all alike, and must print the same. */
export function race({ quick }: Bench, rounds: number, commands: readonly Command[]): number[] {
  const times = commands.map((): number[] => []);
  let expected: string | undefined;
  for (let round = 0; round < (quick ? 1 : rounds); round++) {
    for (const [k, command] of commands.entries()) {
      const { milliseconds, stdout } = timed(command);
      expected ??= stdout;
      if (stdout !== expected)
        throw new UserError(`${command.join(" ")} and ${commands[0].join(" ")} print different things`);
      times[k].push(milliseconds);
    }
  }
  return times.map(median);
}

/** The least of the numbers that this share of them do not exceed. */
export function percentile(numbers: readonly number[], share: number): number {
  return numbers.toSorted((a, b) => a - b)[Math.ceil(share * numbers.length) - 1];
}

export function median(numbers: readonly number[]): number {
  return percentile(numbers, 0.5);
}

export function geometricMean(numbers: readonly number[]): number {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}
