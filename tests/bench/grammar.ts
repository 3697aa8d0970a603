// A grammar of a real language's size: its table against bison's, and stepping through it.
import { join } from "node:path";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";
import { type Bench, median, timed, xi } from "./measure.ts";
import { showRatio } from "./report.ts";
import { measureSteppingIn } from "./screen.ts";

const ROUNDS = 7;
const GRAMMAR_OF_C = join(packageRoot(), "tests", "bench", "c.y");

export async function measureGrammar(bench: Bench): Promise<void> {
  const { folder, quick } = bench;
  const commands = [xi(GRAMMAR_OF_C, "-c", ":table"), ["bison", "-o", join(folder, "c.tab.c"), GRAMMAR_OF_C]];
  const rounds = Array.from({ length: quick ? 1 : ROUNDS }, () =>
    commands.map((command) => timed(command).milliseconds),
  );
  showRatio(
    ":table on c.y, over bison",
    commands.map((_, k) => median(rounds.map((times) => times[k]))),
    20,
  );
  await measureSteppingIn(bench, GRAMMAR_OF_C);
}
