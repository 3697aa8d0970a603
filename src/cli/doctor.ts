// `xi-repl doctor`
import { TARGET_CHOICES, targetFor } from "../../compiler/targets/index.ts";
import { diagnose } from "../../runtime/toolchain/diagnose.ts";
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
    /utf-?8/i.test(locale) ? "UTF-8" : "perhaps not UTF-8 (if boxes look wrong, use --ascii)",
  ];
  return { tool: "terminal", found: isRoomy, detail: notes.join(", ") };
}

export async function doctor({ json, ascii }: CliContext): Promise<number> {
  const targets = Object.keys(TARGET_CHOICES.find(({ key }) => key === "target")?.values ?? {});
  const platforms = targets.map((name) => targetFor((key) => (key === "target" ? name : "2011")).platform);
  const findings = [
    { tool: "node", found: true, detail: process.version },
    ...(await diagnose(platforms)),
    terminalFinding(),
  ];
  const rows = findings.map((finding) => [
    finding.found ? "ok" : "missing",
    "platform" in finding && finding.platform ? `${finding.platform} ${finding.tool}` : finding.tool,
    finding.detail,
  ]);
  answer("doctor", json, columns(rows, ascii).map(plainText), { findings });
  return EXIT.fine;
}
