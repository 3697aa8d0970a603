// What the shrinker needs to know of Xi and of Bril.
import { UserError } from "../../compiler/core/errors.ts";
import { present } from "../../compiler/core/invariant.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import type { Source } from "../../compiler/core/source.ts";
import { drain } from "../../compiler/core/step.ts";
import type { BrilInstr, BrilProgram } from "../../compiler/languages/bril/bril.ts";
import { brilText } from "../../compiler/languages/bril/print.ts";
import { readBril } from "../../compiler/languages/bril/read/read.ts";
import { brilPhrase, brilRewrites, type Observations } from "../../compiler/languages/bril/shrink/rewrites.ts";
import { withPlainNames } from "../../compiler/languages/bril/shrink/tidy.ts";
import { SIMPLEST_PHRASES } from "../../compiler/languages/xi/random/generate.ts";
import { PhraseWriter } from "../../compiler/languages/xi/shrink/phrases.ts";
import { xiRewrites } from "../../compiler/languages/xi/shrink/rewrites.ts";
import type { CheckedProgram } from "../../compiler/languages/xi/types/checked.ts";
import { isBril, languageOf, XI_FAMILY } from "../../compiler/pipeline/languages.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { type Phrase, sourceText } from "../../compiler/shrink/phrase.ts";
import type { ShrinkOptions } from "../../compiler/shrink/shrink.ts";
import { BrilRun } from "../../runtime/bril/interpreter.ts";
import type { Conditions } from "./compare.ts";

export interface Shrinkable extends Omit<ShrinkOptions, "mayGoOn"> {
  phraseOf(text: string): Phrase;
  /** Lays out a program that is known to be well formed. */
  finalText(program: Phrase): string;
}

export function requireShrinkable(path: string): void {
  const language = languageOf(path);
  if (language !== XI_FAMILY && !isBril(language))
    throw new UserError(`only Xi, its dialects and Bril can be reduced, and ${path} is ${language.name}`);
}

export function shrinkableXi(pipelineFor: (text: string) => Pipeline): Shrinkable {
  function checkedIn(text: string): { source: Source; checked: CheckedProgram } {
    const pipeline = pipelineFor(text);
    const { source, checked } = pipeline.compile(pipeline.indexOf("check"));
    return { source, checked: present(checked, "checked program") };
  }
  return {
    simplest: SIMPLEST_PHRASES,
    rewrites: xiRewrites((program) => checkedIn(sourceText(program))),
    phraseOf(text: string): Phrase {
      const { source, checked } = checkedIn(text);
      return new PhraseWriter(source, checked).program();
    },
    finalText: sourceText,
  };
}

export function shrinkableBril(path: string, conditions: Conditions): Shrinkable {
  const read = (text: string): BrilProgram => readBril({ path, text });
  const comment = conditions.args.length > 0 ? `# ARGS: ${conditions.args.join(" ").replaceAll("\n", "\\n")}\n` : "";
  return {
    simplest: {},
    rewrites: brilRewrites((phrase) => {
      const program = read(sourceText(phrase));
      return { program, seen: observationsOf(program, conditions) };
    }),
    phraseOf: (text) => brilPhrase(withPlainNames(read(text))),
    finalText: (phrase) => comment + brilText(read(sourceText(phrase))),
  };
}

function observationsOf(program: BrilProgram, conditions: Conditions): Observations {
  const [results, calls] = [new Map<BrilInstr, bigint[]>(), new Map<string, (bigint | null)[][]>()];
  const observer = {
    defined(instr: BrilInstr, value: bigint): void {
      entryFor(results, instr, () => [value])[1] = value;
    },
    called(name: string, args: (bigint | null)[]): void {
      entryFor(calls, name, () => [args])[1] = args;
    },
  };
  drain(new BrilRun(program, { ...conditions, args: ["", ...conditions.args] }, observer).run());
  return { results, calls };
}
