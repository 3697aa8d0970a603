// The student makes the register allocator's next choices. `:choose` judges them, carries them out and measures them.
import { costWords } from "../../../compiler/back/regalloc/cost.explain.ts";
import { type AllocationCost, costVerdict } from "../../../compiler/back/regalloc/cost.ts";
import { eitherOf, namesAnOption } from "../../../compiler/back/regalloc/options.explain.ts";
import type { IllegalOption, LegalOption } from "../../../compiler/core/chooser.ts";
import { UserError } from "../../../compiler/core/errors.ts";
import { counted, listOf, namesOf } from "../../../compiler/core/words.ts";
import type { CompilerQueries } from "../../driver.ts";
import type { Question } from "../question.ts";
import { nameMeantBy, namesIn } from "../reading.ts";

/** Each that is tried costs a compilation. */
const MOST_TRIED = 6;

interface Offer {
  readonly question: string;
  readonly rule: string;
  readonly options: readonly LegalOption[];
  readonly illegal: readonly IllegalOption[];
  readonly compiler: string;
}

/** What `:choose NAME…` gives. */
interface Played {
  readonly open: Offer | null;
  readonly chosen: readonly string[];
  readonly cost: { readonly yours: AllocationCost };
}

function commandFor(names: readonly string[]): string {
  return `:choose ${names.map((name) => JSON.stringify(name)).join(" ")}`;
}

function argumentsOf(args: readonly string[]): { isBest: boolean; count: number } {
  const [count = "1", ...rest] = args[0] === "best" ? args.slice(1) : args;
  if (rest.length > 0 || !/^[1-9]\d?$/.test(count))
    throw new UserError("this question is written: choose [best] [COUNT], with a COUNT from 1 to 99");
  return { isBest: args[0] === "best", count: Number(count) };
}

export async function choose(compiler: CompilerQueries, args: readonly string[]): Promise<Question> {
  const { isBest, count } = argumentsOf(args);
  const play = (names: readonly string[]): Promise<Played> => compiler.dataOf(commandFor(names)) as Promise<Played>;
  const { open: offer } = (await compiler.dataOf(":choose")) as Pick<Played, "open">;
  if (!offer) throw new UserError("regalloc has no choice left to make from here on");
  let usual = await play([offer.compiler]);
  while (usual.chosen.length < count) {
    if (!usual.open) throw new UserError(`regalloc has only ${counted(usual.chosen.length, "choice")} left to make`);
    usual = await play([...usual.chosen, usual.open.compiler]);
  }

  const known = { legal: offer.options, illegal: offer.illegal };
  const universe = { noun: "value", names: namesOf([...offer.options, ...offer.illegal]) };
  const read = (answer: string): string[] => namesIn(answer).map((word) => nameMeantBy(word, universe));
  const isDearer = ({ cost }: Played): boolean => costVerdict(cost.yours, usual.cost.yours) === "dearer";
  const form = count === 1 ? "one name" : `${count} names, in order`;
  const solution = usual.chosen.join(" ");
  const rival = count === 1 ? `the compiler's choice` : "the compiler's order";

  function formatError(answer: string): string | null {
    const names = read(answer);
    if (names.length !== count) return `The answer is ${form}.`;
    return namesAnOption(names[0], known) ? null : `Nothing here is called "${names[0]}".`;
  }

  async function whyWrong(answer: string): Promise<string | null> {
    try {
      const slip = formatError(answer);
      if (slip) return slip;
      const played = await play(read(answer));
      if (!isBest || !isDearer(played)) return null;
      return `That is allowed, but costs ${costWords(played.cost.yours, usual.cost.yours, rival)}`;
    } catch (error) {
      if (error instanceof UserError) return error.message;
      throw error;
    }
  }

  const others = isBest && count === 1 ? namesOf(offer.options).slice(0, MOST_TRIED) : [];
  const dearer: string[] = [];
  for (const name of others) if (isDearer(await play([name]))) dearer.push(name);
  const illegal = offer.illegal.slice(0, MOST_TRIED).map(({ name }) => [name, ...usual.chosen.slice(1)].join(" "));
  const likelyWrong = [...dearer, ...illegal];
  return {
    prompt: count === 1 ? offer.question : null,
    form,
    solution,
    wrongAnswer: likelyWrong[0] ?? "none",
    likelyWrong,
    hints: [offer.rule, `${count === 1 ? "You can choose" : "The first can be"} ${eitherOf(offer.options)}.`],
    why: "",
    formatError,
    whyWrong,
    async effectOf(answer) {
      const played = await play(read(answer));
      const isUsual = played.chosen.join(" ") === solution;
      const words = isUsual
        ? `That is ${rival} too. ${spillsOf(played.cost.yours)}`
        : `That costs ${costWords(played.cost.yours, usual.cost.yours, `${rival}, ${solution}`)}`;
      return { command: commandFor(played.chosen), lead: isDearer(played) ? "Allowed." : "Right.", words };
    },
  };
}

function spillsOf({ spilled }: AllocationCost): string {
  return `In the end, ${listOf(spilled.toSorted())} ${spilled.length > 1 ? "are" : "is"} spilled.`;
}
