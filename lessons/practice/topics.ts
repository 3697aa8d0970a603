// What can be practised, and set as homework.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import { TOPIC_NAMES, type Topic, type TopicName } from "./topic.ts";
import { COLOURING } from "./topics/colouring.ts";
import { CONSTANTS } from "./topics/constants.ts";
import { DOMINATORS, FRONTIERS } from "./topics/dominance.ts";
import { FIRST_FOLLOW, LR_TABLES } from "./topics/grammars.ts";
import { LINEAR_SCAN } from "./topics/linear-scan.ts";
import { LIVENESS } from "./topics/liveness.ts";
import { REACHING } from "./topics/reaching.ts";
import { PHIS, RENAMING } from "./topics/ssa.ts";
import { SUBSETS } from "./topics/subsets.ts";
import { VALUE_NUMBERING } from "./topics/value-numbering.ts";

export const TOPICS: Readonly<Record<TopicName, Topic>> = {
  dominators: DOMINATORS,
  frontiers: FRONTIERS,
  phis: PHIS,
  renaming: RENAMING,
  liveness: LIVENESS,
  colouring: COLOURING,
  "linear-scan": LINEAR_SCAN,
  reaching: REACHING,
  "first-follow": FIRST_FOLLOW,
  lr: LR_TABLES,
  subsets: SUBSETS,
  constants: CONSTANTS,
  "value-numbering": VALUE_NUMBERING,
};

/** By its name, another word for it, or the start of either. */
export function topicNamed(word: string): TopicName {
  const wanted = word.trim().toLowerCase();
  const find = (test: (text: string) => boolean): TopicName | undefined =>
    TOPIC_NAMES.find((name) => [name, ...TOPICS[name].aliases].some(test));
  const found = find((text) => text === wanted) ?? find((text) => text.startsWith(wanted));
  if (found && wanted !== "") return found;
  throw new UserError(unknownOption("topic", word, TOPIC_NAMES).message);
}
