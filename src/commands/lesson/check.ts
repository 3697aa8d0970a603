// `:lesson check`: plays a lesson in a session of its own, and holds each page against the smallest screen.
import { dirname } from "node:path";
import { UserError } from "../../../compiler/core/errors.ts";
import { noSubjects } from "../../../compiler/core/explanation.ts";
import { textOf } from "../../../compiler/core/listing.ts";
import { codeOf } from "../../../compiler/pipeline/code.ts";
import { PASSES } from "../../../compiler/pipeline/passes.ts";
import { type Lesson, type LessonError, splitFirstWord } from "../../../lessons/lesson.ts";
import { playThrough, type ScreenChecks } from "../../../lessons/play-through.ts";
import { Player } from "../../../lessons/player.ts";
import { NARRATION_ROWS, wrapMessage } from "../../../tui/screen/frame.ts";
import { pageView } from "../../../tui/views/help/lesson.ts";
import { lineWidth, widthOf } from "../../../tui/views/text/lines.ts";
import { allLines, plainText } from "../../../tui/views/view.ts";
import { settingsIn } from "../../config.ts";
import { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { commandNamed } from "../table.ts";
import { LessonDriver } from "./driver.ts";
import { feedbackLine, pageTextOf } from "./page.ts";
import { checkPaneNames, panesOf } from "./panes.ts";

const SCREEN_WIDTH = 80;
/** The inside of the lesson's pane at 80x24. */
export const PAGE = { width: 37, height: 15, ascii: false };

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
function emptyPane(player: Player, driver: LessonDriver): string | null {
  const isAwaited = player.page.exercise?.afterwards.some(({ verb }) => verb === "show");
  const panes = (panesOf({ driver, player }) ?? []).filter(({ name }) => !(name === "output" && isAwaited));
  const empty = panes.find((pane) => pane.view(PAGE, noSubjects()).data?.() === null);
  return empty ? `the pane ${empty.name} has nothing to show on this page` : null;
}

async function evidenceOn(player: Player, driver: LessonDriver): Promise<string> {
  const { session, fn, unit, pass } = driver;
  const { timeline, point } = session.loaded;
  const units = [timeline.before(point.stage), unit, await driver.after(pass)];
  const views = (panesOf({ driver, player }) ?? []).map((pane) => pane.view({ ...PAGE, width: 200 }, noSubjects()));
  const terms = [
    ...timeline.stages.map(({ name }) => name),
    ...PASSES.flatMap(({ name, guides }) => [name, ...guides.flatMap(({ words }) => Object.keys(words))]),
    ...settingsIn(session.config).flatMap(({ key, values }) => [key, ...Object.keys(values)]),
  ];
  const texts = units.map((each) => textOf(codeOf(each, fn)?.lines ?? []));
  return [
    unit.source.text,
    ...texts,
    ...views.flatMap(({ lines }) => allLines(lines).map(plainText)),
    terms.join(";"),
  ].join("\n");
}

function screenChecksFor(player: Player, driver: LessonDriver): ScreenChecks {
  return {
    page: () => misfit(player) ?? emptyPane(player, driver),
    feedback(feedback) {
      const rows = wrapMessage([feedbackLine(feedback)], SCREEN_WIDTH, false).length;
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
    evidence: () => evidenceOn(player, driver),
  };
}

/** Throws if it cannot be played. Without `isStrict`, that is all that is checked. */
export function checkLesson(
  lesson: Lesson,
  { host, config }: Pick<Session, "host" | "config">,
  work: Work,
  isStrict = true,
): Promise<LessonError[]> {
  const driver = new LessonDriver(new Session(host, config), dirname(lesson.path));
  const player = new Player(lesson, driver);
  driver.work = work;
  checkPaneNames(player);
  return playThrough(player, driver, isStrict ? screenChecksFor(player, driver) : null);
}
