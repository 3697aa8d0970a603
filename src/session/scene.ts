// What the screen shows of a session: above all, which panes suit the present pass.
import { basename } from "node:path";
import { COLOURERS } from "../../compiler/back/regalloc/colouring/colourers.ts";
import { noSubjects } from "../../compiler/core/explanation.ts";
import type { Scene, StageMark } from "../../tui/model.ts";
import { welcomeView } from "../../tui/views/help/welcome.ts";
import { stateSummary } from "../../tui/views/steps/state.ts";
import { line } from "../../tui/views/view.ts";
import { exampleFiles } from "../shipped.ts";
import { type Debuggee, mayChangeNothing } from "./debuggee.ts";
import { narrate, progressOf } from "./narration.ts";
import { MAIN_PANES, sourceOf, subjectsInView } from "./pane-source.ts";
import type { Session } from "./session.ts";

/** Most important first. A small screen shows the first three, or a wide one alone. */
interface PaneChoice {
  readonly during: string;
  readonly after: string;
}

const USUAL_PANES: PaneChoice = { during: "ir source state algorithm cfg", after: "ir source cfg dom" };
const TRANSLATION: PaneChoice = { during: "ir before algorithm state source", after: "ir source" };
const MACHINE: PaneChoice = { during: "ir source state algorithm", after: "ir source" };

const COLOURING = "interference ir state algorithm";

const PANES_BY_FORM: Readonly<Record<string, Partial<PaneChoice>>> = {
  tokens: { during: "tokens source state algorithm", after: "tokens source" },
  ast: { during: "ast source state algorithm", after: "ast source" },
  checked: { during: "state source ast algorithm", after: "ast source" },
};

const SETS: PaneChoice = { during: "state source algorithm", after: "table source" };
const ITEM_SETS: PaneChoice = { during: "items state algorithm source", after: "items source" };

const ON_FLOW: PaneChoice = { during: "cfg state algorithm source", after: "cfg source" };

const PROBLEM_PANES: Readonly<Record<string, PaneChoice>> = {
  read: { during: "source", after: "ir source" },
  nfa: { during: "automaton source state algorithm", after: "automaton source" },
  subsets: { during: "automaton state before algorithm", after: "automaton before" },
  minimize: { during: "automaton state algorithm", after: "automaton table" },
  nullable: SETS,
  first: SETS,
  follow: SETS,
  items: ITEM_SETS,
  lookaheads: ITEM_SETS,
  table: { during: "table state algorithm source", after: "table items" },
  conflicts: { during: "table items algorithm", after: "table items" },
  orders: ON_FLOW,
  dominators: { ...ON_FLOW, after: "cfg dom source" },
  postdominators: ON_FLOW,
  control: ON_FLOW,
  loops: { ...ON_FLOW, after: "cfg loops dom" },
  ssa: { during: "ir dom state algorithm cfg", after: "ir cfg dom" },
  regalloc: { during: "interference state algorithm source", after: "interference source" },
};

const PANES_BY_PASS: Readonly<Record<string, Partial<PaneChoice>>> = {
  leaders: { during: "source state algorithm", after: "ir source" },
  parse: { during: "ir source state algorithm" },
  filter: { during: "diff source state algorithm", after: "diff source cfg" },
  irgen: { during: "ir source state algorithm" },
  cfg: { ...TRANSLATION, after: "ir source cfg" },
  dominators: { during: "cfg state algorithm source ir", after: "dom source cfg ir" },
  ssa: { during: "ir source dom state algorithm", after: "ir source dom cfg" },
  isel: { during: "ir before state algorithm source", after: "ir source before" },
  intervals: { during: "intervals source state algorithm", after: "intervals source" },
  regalloc: { during: "intervals source state algorithm", after: "intervals source regs" },
  frame: { during: "ir source state algorithm", after: "ir frame source" },
  emit: { during: "asm source state algorithm", after: "asm source frame" },
};

function paneNames({ moment, timeline, lastFinished, problem }: Debuggee): string[] {
  // Before a pass, the screen shows what the last one made.
  const stage = moment.phase === "before" ? timeline.stages[lastFinished] : moment.stage;
  const isGraph = problem && problem.kind !== "automaton";
  if (isGraph && (!stage || stage.name === "read")) return [MAIN_PANES[problem.kind], "source"];
  if (!stage) return ["source"];
  const { name, to } = stage.pass;
  const isColouring = !problem && name === "regalloc" && Object.hasOwn(COLOURERS, timeline.pipeline.setting(name));
  if (isColouring && moment.phase === "during") return COLOURING.split(" ");
  const usual = to === "ir" ? USUAL_PANES : to === "machine" ? MACHINE : TRANSLATION;
  const choice = problem ? PROBLEM_PANES[name] : { ...usual, ...(PANES_BY_FORM[to] ?? PANES_BY_PASS[name]) };
  const names = choice[moment.phase === "during" ? "during" : "after"].split(" ");
  // An LL(1) parser has no states.
  return names.map((pane) => (pane === "items" && !problem?.automaton?.() ? "ir" : pane));
}

export function stageMarks({ debuggee, breakpoints }: Session): StageMark[] {
  if (!debuggee) return [];
  const { timeline, point, focus } = debuggee;
  return timeline.stages.map(({ name, pass }, index) => {
    const past = (): StageMark["state"] =>
      !mayChangeNothing(pass) || timeline.changed(index, focus) ? "changed" : "unchanged";
    return {
      name,
      state: index === point.stage ? "current" : index > point.stage ? "ahead" : past(),
      hasBreakpoint: breakpoints.some(
        (breakpoint) => breakpoint.on === "pass" && [name, pass.name].includes(breakpoint.name),
      ),
    };
  });
}

export function warningOf({ config, lesson }: Session): string | null {
  const { bug = "none" } = config.options.settings;
  if (bug === "none") return null;
  return bug === lesson?.plantedBug ? "a bug is planted" : `bug: ${bug}`;
}

export function sceneOf(session: Session): Scene {
  const { debuggee, mode, lesson } = session;
  const common = {
    warning: warningOf(session),
    lessonPane: lesson?.pane ?? null,
    prompt: session.prompt,
    awaitsText: (lesson?.isAsking ?? false) || session.unfinished !== null || Boolean(session.draft?.isOpen),
    stages: stageMarks(session),
  };
  if (!debuggee) {
    const panes = [{ name: "welcome", wide: true, view: welcomeView.bind(null, exampleFiles(session.host.files)) }];
    const placeholder = lesson?.placeholder ?? "press Enter to see a first φ";
    return {
      ...common,
      title: "xi-repl",
      progress: "",
      panes,
      layoutKey: "",
      subjects: noSubjects(),
      narration: [],
      stateSummary: null,
      placeholder,
    };
  }
  const { moment, timeline } = debuggee;
  const fn = mode?.fn ?? debuggee.focusName;
  const explanation = mode ? mode.explanation : moment.explanation;
  const panes = lesson?.panes ?? mode?.panes ?? paneNames(debuggee);
  const scene: Scene = {
    ...common,
    title: basename(timeline.pipeline.source.path) + (fn === null ? "" : ` › ${fn}`),
    progress: mode?.progress ?? progressOf(debuggee),
    panes: panes.map((pane) => (typeof pane === "string" ? sourceOf(session, pane) : pane)),
    layoutKey: `${timeline.pipeline.source.path} ${moment.stage.name} ${mode !== null} ${lesson?.layoutKey}`,
    subjects: subjectsInView(session),
    narration: mode?.narration ?? [line(narrate(debuggee))],
    stateSummary: explanation && stateSummary(explanation.tables),
    placeholder:
      lesson?.placeholder ?? (session.lastMovement ? `Enter repeats ${session.lastMovement}` : ":next, :step or :help"),
  };
  return lesson?.conceal(scene) ?? scene;
}
