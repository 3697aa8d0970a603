// `:doc`
import { UserError } from "../../../compiler/core/errors.ts";
import { entryFor } from "../../../compiler/core/maps.ts";
import { nearest } from "../../../compiler/core/nearest.ts";
import { type DocEntry, docView, topicsView } from "../../../tui/views/help/doc.ts";
import { unquoted } from "../../session/arguments.ts";
import { type Reply, reportOf } from "../../session/reply.ts";
import type { Command } from "../command.ts";
import { dictionaryFor, entriesOfAllTargets, meaningsOf } from "./dictionary.ts";

const MAX_SUGGESTIONS = 4;

function listTopics(dictionary: readonly DocEntry[]): Reply {
  const topics = new Map<string, string[]>();
  for (const { topic, names } of dictionary) entryFor(topics, topic, () => []).push(names[0]);
  return { report: reportOf((canvas) => topicsView(topics, canvas)), data: { topics: Object.fromEntries(topics) } };
}

function unknownWord(word: string, dictionary: readonly DocEntry[]): UserError {
  const names = dictionary.flatMap((entry) => entry.names);
  const phrases = names.filter((name) => name.toLowerCase().split(/[ -]/).includes(word.toLowerCase()));
  const near = [...new Set([...phrases, nearest(word, names)].filter((name) => name !== undefined))];
  const advice =
    near.length > 0 ? `Did you mean ${near.slice(0, MAX_SUGGESTIONS).join(" or ")}?` : ":doc lists the topics.";
  return new UserError(`there is no entry for "${word}". ${advice}`);
}

/** The table of commands holds this one too, so it is asked for only when it is needed. */
export function docCommand(commands: () => readonly Command[]): Command {
  return {
    name: "doc",
    group: "Ask",
    usage: "[WORD]",
    summary: "explain an instruction, a pass or a term",
    details:
      "It also knows settings, analyses, kinds of step, commands, Xi's keywords and library, and the registers and mnemonics of each target. Without a word, it lists them all.",
    complete(session, words) {
      const start = words.map((word) => `${word} `).join("");
      const names = dictionaryFor(session, commands()).flatMap((entry) => entry.names);
      return names.filter((name) => name.startsWith(start)).map((name) => name.slice(start.length));
    },
    run(session, argument) {
      const word = unquoted(argument).trim();
      const dictionary = dictionaryFor(session, commands());
      if (word === "") return listTopics(dictionary);
      const nearby = meaningsOf(word, dictionary);
      const meanings = nearby.length > 0 ? nearby : meaningsOf(word, entriesOfAllTargets());
      if (meanings.length === 0) throw unknownWord(word, dictionary);
      return { report: reportOf((canvas) => docView(word, meanings, canvas)), data: { word, meanings } };
    },
  };
}
