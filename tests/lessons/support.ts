import { join } from "node:path";
import { userFolders } from "../../runtime/toolchain/folders.ts";
import { folderWith, ownHome } from "../support/cli.ts";
import { openSession } from "../support/session.ts";

export const GCD = `use io
use conv
gcd(a: int, b: int): int {
  while a != 0 {
    d: int = a - b
    if d < 0 { b = b - a } else { a = d }
  }
  return b
}
main(args: int[][]) { println(unparseInt(gcd(12, 18))) }
`;

const FENCE = "```";
export const fenced = (kind, ...lines) => [FENCE + kind, ...lines, FENCE, ""].join("\n");

/** Gives the folder that this test's progress goes to. */
export function ownState(folder = folderWith()) {
  ownHome(folder);
  return join(userFolders().state, "progress");
}

/** A lesson whose first page has gcd just after cfg. `body` starts on line 8, or further down after more `setup`. */
export function lessonWith(body, setup = [], files = {}) {
  const opening = fenced("setup", ":load gcd.xi", ":fn gcd", ":goto cfg", ...setup);
  return folderWith({ "gcd.xi": GCD, "lesson.md": `# Title\n## First\n${opening}${body}`, ...files });
}

/** A session in which a lesson has just asked this question. */
export async function asked(lines, setup = [], files = {}) {
  ownState();
  const folder = lessonWith(fenced("question", ...[lines].flat()), setup, files);
  const { session, type } = await openSession();
  const page = await type(`:lesson ${folder}`);
  if (!page.ok) throw new Error(page.text);
  return { session, type, page, folder };
}
