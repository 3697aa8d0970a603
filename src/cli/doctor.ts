// `xi-repl doctor`
import { settingsOf } from "../../compiler/pipeline/settings.ts";
import { PLATFORMS } from "../../compiler/targets/index.ts";
import { diagnose } from "../../runtime/toolchain/diagnose.ts";
import { userFolders } from "../../runtime/toolchain/folders.ts";
import { columns } from "../../tui/views/text/lines.ts";
import { plainText } from "../../tui/views/view.ts";
import { EXIT } from "../failure.ts";
import type { CliContext } from "./flags.ts";
import { answer, usesColour } from "./output.ts";

function terminalFinding(): { tool: string; found: boolean; detail: string } {
  const { isTTY, columns: width, rows } = process.stdout;
  if (!isTTY)
    return { tool: "terminal", found: false, detail: "output is not a terminal, so the debugger works line by line" };
  const locale = process.env.LC_ALL || process.env.LC_CTYPE || process.env.LANG || "";
  const isRoomy = width >= 80 && rows >= 24;
  const notes = [
    `${width}x${rows}${isRoomy ? "" : " (the screen wants 80x24)"}`,
    usesColour() ? "colour" : "no colour",
    process.platform === "win32" || /utf-?8/i.test(locale)
      ? "UTF-8"
      : "perhaps not UTF-8 (if boxes look wrong, use --ascii)",
  ];
  return { tool: "terminal", found: isRoomy, detail: notes.join(", ") };
}

export async function doctor({ config, json, ascii }: CliContext): Promise<number> {
  const platforms = PLATFORMS.filter(({ os }) => os === settingsOf(config.options)("os"));
  const { cache, state } = userFolders();
  const findings = [
    { tool: "node", found: true, detail: process.version },
    ...(await diagnose(platforms)),
    terminalFinding(),
    { tool: "cache", found: true, detail: `${cache} (safe to delete)` },
    { tool: "state", found: true, detail: `${state} (progress and history)` },
  ];
  const rows = findings.flatMap((finding) => {
    const [first, ...more] = finding.detail.split("\n");
    const name = "platform" in finding && finding.platform ? `${finding.platform} ${finding.tool}` : finding.tool;
    return [[finding.found ? "ok" : "missing", name, first], ...more.map((text) => ["", "", text])];
  });
  answer("doctor", json, columns(rows, ascii).map(plainText), { findings });
  return EXIT.fine;
}
