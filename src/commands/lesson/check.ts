// `:lesson check` and `:lesson preview`: play a lesson in a session of its own, on the smallest screen.
import { UserError } from "../../../compiler/core/errors.ts";
import { noSubjects } from "../../../compiler/core/explanation.ts";
import { textOf } from "../../../compiler/core/listing.ts";
import { codeOf } from "../../../compiler/pipeline/code.ts";
import { PASSES } from "../../../compiler/pipeline/passes.ts";
import { type Lesson, splitFirstWord } from "../../../lessons/lesson.ts";
import { type LessonFindings, playThrough, type ScreenChecks } from "../../../lessons/play-through.ts";
import type { Player } from "../../../lessons/player.ts";
import { composeFrame, NARRATION_ROWS, rowsOf, wrapMessage } from "../../../tui/screen/frame.ts";
import { Workspace } from "../../../tui/screen/workspace.ts";
import { pageView } from "../../../tui/views/help/lesson.ts";
import { lineWidth, widthOf } from "../../../tui/views/text/lines.ts";
import { allLines, plainText } from "../../../tui/views/view.ts";
import { settingsIn } from "../../config.ts";
import type { Reply } from "../../session/reply.ts";
import { sceneOf } from "../../session/scene.ts";
import { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { commandNamed } from "../table.ts";
import { feedbackLine, pageTextOf } from "./page.ts";
import { checkPaneNames, panesOf } from "./panes.ts";
import { Sitting } from "./sitting.ts";

const SCREEN = { width: 80, height: 24 };
/** The inside of the lesson's pane at 80x24. */
export const PAGE = { width: 37, height: 15, ascii: false };

/** It saves nothing, and only the check turns its pages. */
class Rehearsal extends Sitting {
  protected readonly name = "check";
  protected readonly ending = { title: "", paragraphs: [], placeholder: "" };
  protected readonly wayOn = "Enter goes on";
  protected readonly farewell = "";

  protected async goOn(): Promise<Reply> {
    return this.leave();
  }

  /** All of its rows; and the text that stands beside and below the page. */
  screen(): { rows: string[]; aroundPage: string } {
    const message = this.player.outcome === null && this.caption.length > 0 ? this.caption : null;
    const controls = { mode: "prompt", before: "", after: "", message, ascii: false } as const;
    const frame = composeFrame(sceneOf(this.session), new Workspace(false), controls, SCREEN);
    const panes = frame.columns.flat().slice(1);
    const around = [frame.bar, ...panes.flatMap(({ lines }) => lines), ...frame.narration];
    return { rows: rowsOf(frame).map(plainText), aroundPage: around.map(plainText).join("\n") };
  }
}

function misfit(player: Player): string | null {
  const view = pageView(pageTextOf(player), PAGE);
  const lines = allLines(view.lines);
  if (widthOf(view.title) >= PAGE.width) return "the title is too long for the pane at 80x24";
  if (lines.length > PAGE.height)
    return `the page takes ${lines.length} rows, and the pane has ${PAGE.height} at 80x24`;
  const wide = lines.find((each) => lineWidth(each) > PAGE.width);
  return wide ? `"${plainText(wide).trim()}" is wider than the pane at 80x24` : null;
}

/** An `output` pane may be waiting for what the answer will show. */
function emptyPane({ player, driver }: Sitting): string | null {
  const isAwaited = player.page.exercise?.afterwards.some(({ verb }) => verb === "show");
  const panes = (panesOf({ driver, player }) ?? []).filter(({ name }) => !(name === "output" && isAwaited));
  const empty = panes.find((pane) => pane.view(PAGE, noSubjects()).data?.() === null);
  return empty ? `the pane ${empty.name} has nothing to show on this page` : null;
}

function termsIn({ loaded, config }: Session): string {
  return [
    ...loaded.timeline.stages.map(({ name }) => name),
    ...PASSES.flatMap(({ name, guides }) => [name, ...guides.flatMap(({ words }) => Object.keys(words))]),
    ...settingsIn(config).flatMap(({ key, values }) => [key, ...Object.keys(values)]),
  ].join(";");
}

async function evidenceOn({ player, driver }: Sitting): Promise<string> {
  const { session, fn, unit, pass } = driver;
  const { timeline, point } = session.loaded;
  const units = [timeline.before(point.stage), unit, await driver.after(pass)];
  const views = (panesOf({ driver, player }) ?? []).map((pane) => pane.view({ ...PAGE, width: 200 }, noSubjects()));
  const texts = units.map((each) => textOf(codeOf(each, fn)?.lines ?? []));
  const shown = views.flatMap(({ lines }) => allLines(lines).map(plainText));
  return [unit.source.text, ...texts, ...shown, termsIn(session)].join("\n");
}

function screenChecksFor(rehearsal: Rehearsal): ScreenChecks {
  return {
    page: () => misfit(rehearsal.player) ?? emptyPane(rehearsal),
    feedback(feedback) {
      const rows = wrapMessage([feedbackLine(feedback)], SCREEN.width, false).length;
      return rows > NARRATION_ROWS ? `this takes more than ${NARRATION_ROWS} rows: ${feedback.text}` : null;
    },
    command(text) {
      try {
        commandNamed(splitFirstWord(text.slice(1))[0]);
        return null;
      } catch (error) {
        if (error instanceof UserError) return error.message;
        throw error;
      }
    },
    evidence: () => evidenceOn(rehearsal),
    inView: () => `${rehearsal.screen().aroundPage}\n${termsIn(rehearsal.driver.session)}`,
    rows: () => rehearsal.screen().rows,
  };
}

/** Throws if it cannot be played. Without `isStrict`, that is all that is checked. */
export function checkLesson(
  lesson: Lesson,
  { host, config }: Pick<Session, "host" | "config">,
  work: Work,
  isStrict = true,
): Promise<LessonFindings> {
  const session = new Session(host, config);
  const rehearsal = new Rehearsal(session, lesson);
  const { player, driver } = rehearsal;
  session.lesson = rehearsal;
  driver.work = work;
  checkPaneNames(player);
  return playThrough(player, driver, isStrict ? screenChecksFor(rehearsal) : null);
}
