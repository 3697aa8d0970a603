// Commands that show a pane.

import { UserError } from "../../compiler/core/errors.ts";
import { optionalPasses } from "../../compiler/pipeline/choose-passes.ts";
import { columns } from "../../tui/views/text/lines.ts";
import { line, styled } from "../../tui/views/view.ts";
import { stagesOf } from "../config.ts";
import { prepare, whyUnsuited } from "../session/pane-source.ts";
import { PANES } from "../session/panes.ts";
import { type Reply, reportOf } from "../session/reply.ts";
import { stageMarks } from "../session/scene.ts";
import type { Session } from "../session/session.ts";
import type { Command } from "./command.ts";

const SIGNS = { changed: "✓", unchanged: "·", current: "▸", ahead: " " } as const;

function listPasses(session: Session): Reply {
  const stages = session.debuggee?.timeline.stages ?? stagesOf(session.config);
  const marks = stageMarks(session);
  const passes = stages.map(({ name, pass }, index) => ({
    name,
    summary: pass.summary,
    state: marks.at(index)?.state ?? "ahead",
  }));
  const off = optionalPasses(session.config.options).filter(
    (pass) => session.debuggee?.hasCode !== false && !stages.some((stage) => stage.pass.name === pass.name),
  );
  const rows = passes.map(({ name, summary, state }) =>
    state === "unchanged"
      ? [styled("dim", `${SIGNS[state]} ${name}`), styled("dim", `${summary} (changed nothing)`)]
      : [styled(state === "current" ? "accent" : "label", `${SIGNS[state]} ${name}`), summary],
  );
  const offRow = [
    styled("dim", "  off"),
    styled("dim", `${off.map((pass) => pass.name).join(" ")} (:enable adds one)`),
  ];
  const anchor = passes.findIndex(({ state }) => state === "current");
  return {
    report: reportOf(({ ascii, width }) => ({
      title: "passes",
      lines: [
        ...columns(off.length > 0 ? [...rows, offRow] : rows, ascii, width),
        line(styled("dim", ":doc PASS tells more, with its kinds of step.")),
      ],
      anchor: anchor < 0 ? undefined : anchor,
    })),
    data: { passes, off: off.map((pass) => pass.name) },
  };
}

export const LOOK_COMMANDS: readonly Command[] = [
  { name: "passes", group: "Look", summary: "the pipeline, and how far it has come", run: listPasses },
  ...PANES.map(
    (pane): Command => ({
      name: pane.name,
      group: "Look",
      summary: pane.summary,
      yieldsPrefix: pane.yieldsPrefix,
      async run(session, _, work) {
        const unsuited = whyUnsuited(session.loaded, pane);
        if (unsuited) throw new UserError(unsuited);
        await prepare(session, pane, work);
        return { pane: pane.name };
      },
    }),
  ),
];
