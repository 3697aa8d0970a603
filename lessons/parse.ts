// Reads a lesson from its Markdown: a title, then a page for each `##` heading.
import { Lexer, type MarkedToken, type Tokens } from "marked";
import { unknownOption } from "../compiler/core/errors.ts";
import type { Source } from "../compiler/core/source.ts";
import {
  type Action,
  type Exercise,
  type Lesson,
  LessonError,
  type LessonLine,
  type Mistake,
  type Page,
  type Paragraph,
  splitFirstWord,
} from "./lesson.ts";
import { phrasesOf, plainOf } from "./prose.ts";
import { patternIn } from "./questions/predict.ts";
import { QUESTION_KINDS } from "./questions/table.ts";
import { TASK_KINDS } from "./task.ts";

interface TokenAtLine {
  readonly token: MarkedToken;
  readonly line: number;
}

const SETUP_WORDS = ["panes", "say", "hide", "show", "until", "through", "expect"];
const QUESTION_WORDS = [
  "ask",
  "option",
  "hint",
  "wrong",
  "mistake",
  "hide",
  "why",
  "expect",
  "then",
  "require",
  "solution",
];
const FENCES = ["setup", "question", "xi", "ir", "tree", "asm", "text"];

export function parseLesson({ path, text }: Source): Lesson {
  return new LessonParser(path).lesson(tokenize(text.replace(/\r\n?/g, "\n")));
}

function tokenize(text: string): TokenAtLine[] {
  let [offset, end, line] = [0, 0, 1];
  return (Lexer.lex(text) as MarkedToken[]).flatMap((token) => {
    const start = Math.max(text.indexOf(token.raw.trimEnd(), end), end);
    line += text.slice(offset, start).split("\n").length - 1;
    [offset, end] = [start, start + token.raw.trimEnd().length];
    const isComment = token.type === "html" && token.raw.trimStart().startsWith("<!--");
    return token.type === "space" || token.type === "def" || isComment ? [] : [{ token, line }];
  });
}

class LessonParser {
  constructor(private readonly path: string) {}

  lesson([first, ...rest]: readonly TokenAtLine[]): Lesson {
    if (first?.token.type !== "heading" || first.token.depth !== 1)
      this.fail(first?.line ?? 1, "a lesson starts with its title, as in: # Dominators");
    const sections: { title: string; line: number; body: TokenAtLine[] }[] = [];
    for (const each of rest) {
      const { token, line } = each;
      const section = sections.at(-1);
      if (token.type === "heading" && token.depth === 2) sections.push({ title: plainOf(token.text), line, body: [] });
      else if (section) section.body.push(each);
      else this.fail(line, "this is on no page; a page starts with a heading, as in: ## A first look");
    }
    if (sections.length === 0) this.fail(first.line, "the lesson has no page; one starts as in: ## A first look");

    const pages: Page[] = [];
    for (const { title, line, body } of sections) pages.push(this.page(title, line, body, pages.at(-1)));
    if (!pages[0].loadsProgram) this.fail(pages[0].line, "the first page needs a setup block that does :load FILE");
    return { path: this.path, title: plainOf(first.token.text), length: pages.length, page: (index) => pages[index] };
  }

  private page(title: string, line: number, body: readonly TokenAtLine[], previous: Page | undefined): Page {
    const prose: Paragraph[] = [];
    const actions: Action[] = [];
    const hidden: LessonLine[] = [];
    let panes: LessonLine | undefined;
    let caption: LessonLine | undefined;
    let exercise: Exercise | null = null;
    for (const { token, line: start } of body) {
      if (token.type === "code" && token.lang === "setup") {
        for (const entry of this.linesOf(token, start)) {
          const [word, rest] = splitFirstWord(entry.text);
          if (word === "panes") panes = this.argument(entry, word, rest);
          else if (word === "say") caption = this.argument(entry, word, rest);
          else if (word === "hide") hidden.push(this.hidden(this.argument(entry, word, rest)));
          else actions.push(this.action(entry, SETUP_WORDS));
        }
      } else if (token.type === "code" && token.lang === "question") {
        if (exercise) this.fail(start, "a page has one question at most; start another page with ##");
        exercise = this.exercise(this.linesOf(token, start), start);
      } else {
        prose.push(this.paragraph(token, start));
      }
    }
    const loadsProgram = actions.some(({ verb, text }) => verb === "command" && splitFirstWord(text)[0] === ":load");
    return {
      title,
      line,
      prose,
      caption,
      hidden,
      loadsProgram,
      actions,
      panes: panes ?? previous?.panes ?? null,
      exercise,
    };
  }

  private paragraph(token: MarkedToken, line: number): Paragraph {
    switch (token.type) {
      case "paragraph":
        return { kind: "text", line, phrases: phrasesOf(token.text) };
      case "list": {
        const markerAt = (index: number): string => (token.ordered ? `${Number(token.start) + index}.` : "-");
        const items = token.items.map(({ text }, index) => ({ marker: markerAt(index), phrases: phrasesOf(text) }));
        return { kind: "list", line, items };
      }
      case "code": {
        const language = token.lang || "text";
        if (!FENCES.includes(language)) this.fail(line, unknownOption("kind of block", language, FENCES).message);
        this.checkClosed(token, line);
        return { kind: "code", line, language, lines: token.text.split("\n") };
      }
      default:
        return this.fail(line, `a page holds paragraphs, lists and code blocks, but no ${token.type}`);
    }
  }

  private checkClosed({ raw, text, codeBlockStyle }: Tokens.Code, line: number): void {
    const isOpen = !/\n\s*(```|~~~)[`~]*\s*$/.test(raw) || /^```\w/m.test(text);
    if (isOpen && codeBlockStyle !== "indented") this.fail(line, "this block is not closed with ```");
  }

  /** An indented line continues the one above. */
  private linesOf(token: Tokens.Code, fence: number): LessonLine[] {
    this.checkClosed(token, fence);
    const lines: LessonLine[] = [];
    for (const [index, text] of token.text.split("\n").entries()) {
      if (text.trim() === "" || text.startsWith("#")) continue;
      const above = /^\s/.test(text) ? lines.pop() : undefined;
      lines.push({ text: `${above?.text ?? ""} ${text.trim()}`.trim(), line: above?.line ?? fence + 1 + index });
    }
    return lines;
  }

  private action(entry: LessonLine, known: readonly string[]): Action {
    const [word, rest] = splitFirstWord(entry.text);
    if (word.startsWith(":")) return { ...entry, verb: "command" };
    if (!known.includes(word)) this.fail(entry.line, unknownOption("word here", word, [...known, ":COMMAND"]).message);
    if (word === "show" && !rest.startsWith(":")) this.fail(entry.line, "show takes a command, as in: show :run");
    return { ...this.argument(entry, word, rest), verb: word as Action["verb"] };
  }

  private exercise([question, ...lines]: readonly LessonLine[], fence: number): Exercise {
    if (!question) this.fail(fence, "a question starts with its kind, as in: dominators body.1");
    const [kind] = splitFirstWord(question.text);
    const kinds = [...Object.keys(QUESTION_KINDS), ...TASK_KINDS];
    const isTask = TASK_KINDS.some((task) => task === kind);
    if (!kinds.includes(kind)) this.fail(question.line, unknownOption("kind of question", kind, kinds).message);

    const fields = new Map(QUESTION_WORDS.map((word): [string, LessonLine[]] => [word, []]));
    const checks: Action[] = [];
    for (const entry of lines) {
      const [word, rest] = splitFirstWord(entry.text);
      const action = this.action(entry, QUESTION_WORDS);
      if (action.verb !== "command" && word !== "require") fields.get(word)?.push(this.argument(entry, word, rest));
      else if (isTask) checks.push(action);
      else this.fail(entry.line, "only a program is judged by commands and requirements; did you mean: then …?");
    }
    const all = (word: string): LessonLine[] => fields.get(word) ?? [];
    const [ask, wrong, why, expect, solution] = ["ask", "wrong", "why", "expect", "solution"].map((word) => {
      const [first, second] = all(word);
      return second ? this.fail(second.line, `a question has one ${word} line at most`) : first;
    });
    if (isTask && !(ask && solution && checks.some(({ verb }) => verb === "require")))
      this.fail(question.line, `a ${kind} task needs an ask line, a require line and a solution line`);
    const afterwards = all("then").map((entry) => this.action(entry, ["show", "until", "through"]));
    const [options, hints] = [all("option"), all("hint")];
    const mistakes = all("mistake").map((entry) => this.mistake(entry));
    const hidden = all("hide").map((entry) => this.hidden(entry));
    return { question, ask, wrong, why, expect, solution, options, hints, mistakes, hidden, afterwards, checks };
  }

  private mistake({ text, line }: LessonLine): Mistake {
    const [, answers, reply] = /^(.+?)\s+=>\s+(.+)$/.exec(text) ?? [];
    if (reply === undefined)
      this.fail(line, "this is written: mistake ANSWER => REPLY, or mistake ONE or OTHER => REPLY");
    return { answers: answers.split(/\s+or\s+/), text: reply, line };
  }

  private hidden(entry: LessonLine): LessonLine {
    if (["state", "light", "hints"].includes(entry.text)) return entry;
    try {
      patternIn(entry.text);
      return entry;
    } catch (error) {
      return this.fail(entry.line, `hide takes state, light, hints or a /pattern/: ${(error as Error).message}`);
    }
  }

  private argument({ line }: LessonLine, word: string, text: string): LessonLine {
    return text === "" ? this.fail(line, `something must follow "${word}"`) : { text, line };
  }

  private fail(line: number, problem: string): never {
    throw new LessonError(this.path, line, problem);
  }
}
