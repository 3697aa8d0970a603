// Questions about classes: where a field or a method lies, and which code a call runs.
import { ClassHierarchy } from "../../../compiler/analysis/calls/class-hierarchy.ts";
import { UserError } from "../../../compiler/core/errors.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import { methodName, WORD_BYTES } from "../../../compiler/ir/module.ts";
import { classNodeOf } from "../../../compiler/languages/xi/translate/classes.ts";
import {
  allFieldsOf,
  ancestryOf,
  type ClassType,
  fieldNamed,
  type Method,
  methodOf,
  objectSize,
  offsetOf,
  vectorOf,
} from "../../../compiler/languages/xi/types/declared-types.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, nameKey, numberKey, type Question, respelled, setQuestion, type Universe } from "../question.ts";
import { namesIn } from "../reading.ts";

function classesOf({ unit }: CompilerQueries): ClassType[] {
  if (!unit.checked) throw new UserError("there are no classes at this point; :goto check finds them");
  return [...unit.checked.declarations.values()].filter((type) => type.kind === "class");
}

function classIn(compiler: CompilerQueries, name: string): ClassType {
  const classes = classesOf(compiler);
  const names = namesOf(classes);
  const type = classes[names.indexOf(memberOf({ noun: "class", names }, name))];
  if (objectSize(type) === null) throw new UserError(`another file defines part of ${name}`);
  return type;
}

function methodIn(type: ClassType, name: string): Method {
  const methods = vectorOf(type).filter((method) => method !== null);
  const names = methods.map(({ signature }) => signature.name);
  return methods[names.indexOf(memberOf({ noun: "method", names }, name))];
}

const codeName = ({ owner, signature }: Method): string => methodName(owner.name, signature.name);

/** An answer in bytes, of which there are `words` words. `reason` gets a whole number of words. */
function bytesKey(
  right: number,
  words: number,
  reason: (word: number) => string,
): Omit<Question, "prompt" | "hints" | "why"> {
  const key = numberKey(BigInt(right), (given) =>
    given >= 0 && Number(given) % WORD_BYTES === 0
      ? reason(Number(given) / WORD_BYTES)
      : `${given} is no whole number of words. Count in bytes, from 0: each word takes ${WORD_BYTES}.`,
  );
  const likely = [...Array.from({ length: words + 1 }, (_, word) => word * WORD_BYTES), right / WORD_BYTES];
  const likelyWrong = likely.filter((bytes) => bytes !== right).map(String);
  const bare = (answer: string): string => answer.replace(/^\s*(at )?(offset )?|\s*bytes?\.?\s*$/gi, "");
  return { ...respelled(key, bare), likelyWrong, wrongAnswer: likelyWrong[0], form: "a number of bytes" };
}

export function fieldOffset(compiler: CompilerQueries, [className, name]: readonly string[]): Question {
  const type = classIn(compiler, className);
  const fields = allFieldsOf(type);
  const field = fieldNamed(type, memberOf({ noun: "field", names: namesOf(fields) }, name)) ?? fields[0];
  function reason(word: number): string {
    const at = `Offset ${word * WORD_BYTES}`;
    if (word === 0) return `${at} holds no field: an object's first word points to its class's dispatch vector.`;
    const other = fields.at(word - 1);
    if (!other) return `${at} lies beyond the end of an object of class ${className}.`;
    const inherited = other.owner === type ? "" : `, which ${className} inherits from ${other.owner.name}`;
    return `${at} holds ${other.name}${inherited}.`;
  }
  const before = fields.slice(0, fields.indexOf(field));
  return {
    ...bytesKey(offsetOf(field) ?? 0, fields.length + 1, reason),
    prompt: `At what offset does an object of class ${className} keep ${name}?`,
    hints: ["First comes one word for the vector, then the fields of the topmost class, and so on down."],
    why: `Before it come ${listOf(["the vector's address", ...before])}, at ${WORD_BYTES} bytes each.`,
  };
}

export function sizeOfObject(compiler: CompilerQueries, [className]: readonly string[]): Question {
  const type = classIn(compiler, className);
  const fields = allFieldsOf(type);
  function reason(words: number): string {
    const lead = `${words * WORD_BYTES} bytes`;
    if (words > fields.length)
      return `${lead} leave room to spare. Methods take none in an object, and an inherited field is there once.`;
    if (words === fields.length) return `${lead} hold the fields alone. An object has one more word, before them.`;
    const inherited = fields.find(({ owner }) => owner !== type);
    return `${lead} are too few even for its fields${inherited ? `: it also has those that it inherits, such as ${inherited.name}` : ""}.`;
  }
  return {
    ...bytesKey(objectSize(type) ?? 0, fields.length + 2, reason),
    prompt: `How many bytes does an object of class ${className} take?`,
    hints: [`Count the fields of ${listOf(ancestryOf(type))}. What else does an object hold?`],
    why: `It holds ${listOf(["the vector's address", ...fields])}, at ${WORD_BYTES} bytes each.`,
  };
}

export function methodSlot(compiler: CompilerQueries, [className, name]: readonly string[]): Question {
  const type = classIn(compiler, className);
  const method = methodIn(type, name);
  const vector = vectorOf(type);
  const first = ancestryOf(type).findLast(({ methods }) => methods.has(name)) ?? type;
  function reason(slot: number): string {
    const at = `Offset ${slot * WORD_BYTES}`;
    const aside =
      first !== type && slot >= first.slotCount ? ` And ${name} needs no new slot: a superclass has one for it.` : "";
    if (slot >= vector.length) return `${at} lies beyond the end of the vector of ${className}.${aside}`;
    const keeper = ancestryOf(type).findLast(({ slotCount }) => slot < slotCount);
    const other = vector[slot]?.signature.name;
    return `${at} is ${other ? `the slot of ${other}` : `reserved for ${keeper?.name}, and holds no method`}.${aside}`;
  }
  return {
    ...bytesKey(method.slot * WORD_BYTES, vector.length, reason),
    prompt: `At what offset does the vector of ${className} have ${name}?`,
    hints: [
      "Each class, from the topmost down, adds one reserved slot, and then one for each method that is new in it.",
    ],
    why: `${first.name} is the first class to have ${name}, and its slot is the same in every class below.`,
  };
}

/** The answers are functions, such as `Box.area`. A class alone stands for its version of the method. */
function versionsOf(
  compiler: CompilerQueries,
  name: string,
): { universe: Universe; respell(answer: string): string; classOf(code: string): ClassType } {
  const classes = classesOf(compiler);
  const names = classes.map((type) => methodName(type.name, name));
  const whole = (word: string): string => methodName(word.replace(/^@|'s$/g, "").replace(`.${name}`, ""), name);
  return {
    universe: { noun: "function", names },
    respell: (answer) =>
      namesIn(answer)
        .filter((word) => word !== name)
        .map(whole)
        .join(" "),
    classOf: (code) => classes[names.indexOf(code)],
  };
}

export function methodRun(compiler: CompilerQueries, [className, name]: readonly string[]): Question {
  const type = classIn(compiler, className);
  const method = methodIn(type, name);
  const { universe, respell, classOf } = versionsOf(compiler, name);
  function reason(code: string): string {
    const other = classOf(code);
    if (!ancestryOf(type).includes(other))
      return `${other.name} is neither ${className} nor a class above it, so ${className} inherits nothing from it.`;
    if (!other.methods.has(name)) return `There is no ${code}: ${other.name} does not define ${name} itself.`;
    return `${code} is overridden on the way down from ${other.name} to ${className}. The object's class decides, not the variable's type.`;
  }
  return {
    ...respelled(nameKey(universe, codeName(method), reason), respell),
    form: `CLASS.${name}`,
    prompt: `Which function runs when ${name} is called on an object of class ${className}?`,
    hints: [`Start at ${className}, and go up through extends until a class defines ${name}.`],
    why: `Going up from ${className}, ${method.owner.name} is the first class that defines ${name}.`,
  };
}

export function callTargets(compiler: CompilerQueries, [className, name]: readonly string[]): Question {
  const type = classIn(compiler, className);
  methodIn(type, name);
  const { universe, respell, classOf } = versionsOf(compiler, name);
  const hierarchy = new ClassHierarchy(classesOf(compiler).map((each) => classNodeOf(each, false)));
  const implementations = hierarchy.implementationsBelow(className, name);
  const receiverOf = (code: string): string | undefined =>
    implementations.find(({ target }) => target === code)?.receiver.name;
  function reason(code: string): string {
    const other = classOf(code);
    if (receiverOf(code)) return `The object may be of class ${receiverOf(code)}, and that runs ${code}.`;
    if (methodOf(other, name)?.owner !== other)
      return `There is no ${code}: ${other.name} does not define ${name} itself.`;
    if (ancestryOf(type).includes(other))
      return `${code} is overridden for ${className}, and so for every class below it.`;
    return `A variable of type ${className} never holds an object of class ${other.name}, which is not below ${className}.`;
  }
  const right = [...new Set(implementations.flatMap(({ target }) => target ?? []))];
  const question = setQuestion(universe, right, {
    reason,
    pointer: (code) => `What runs if the object is of class ${receiverOf(code)}?`,
    prompt: `Which functions may a call of ${name} run, on a variable of type ${className}?`,
    hints: [`The object may be of class ${className}, or of any below that. Find what each of them runs.`],
    why: `The object's class is one of ${listOf(implementations.map(({ receiver }) => receiver))}, and these are what they run.`,
  });
  return { ...respelled(question, respell), form: `each as CLASS.${name}` };
}
