// Terms in continuation-passing style as text, in the paper's notation. An administrative λ is underlined.
import type { CodeLine } from "../../../core/listing.ts";
import { namesOf } from "../../../core/words.ts";
import { OPERATORS } from "../../../ir/operators.ts";
import { linesOf, type Piece } from "../pretty-print.ts";
import { excerptOf } from "../syntax/print-source.ts";
import { Substitution } from "./reduce.ts";
import type {
  Administrative,
  Continuation,
  CpsAtom,
  CpsCommand,
  CpsCommandOf,
  CpsProgram,
  Lambda,
  Slot,
} from "./term.ts";

const UNDERLINED_LAMBDA = "λ\u0332";

export function showAtom(atom: CpsAtom): string {
  if (atom.kind === "closure") return `⟨${atom.code.name}, ${showAtom(atom.environment)}⟩`;
  return atom.kind === "number" ? String(atom.value) : atom.name;
}

/** A continuation in a sentence. */
export function showContinuation(k: Continuation): string {
  if (k.kind === "administrative") return `(${UNDERLINED_LAMBDA}${k.param.name}. …)`;
  return k.kind === "halt" ? "halt" : k.name;
}

export function printTerm({ functions, main }: CpsProgram, substitution = new Substitution()): CodeLine[] {
  const printer = new Printer(substitution);
  const definitions = functions.flatMap((lambda, k): Piece[] => [
    { depth: 0, node: lambda },
    ...printer.definition(k === 0 ? "let rec" : "and", lambda, 0),
  ]);
  return linesOf([...definitions, ...(functions.length > 0 ? [" in"] : []), ...printer.onNewLine(main, 0)]);
}

/** It fits on the line of the λ whose body it is. */
function isShort({ command }: Slot): boolean {
  if (command.kind === "continue" && command.value.kind === "lambda") return false;
  return (command.kind === "continue" || command.kind === "call") && command.k.kind !== "administrative";
}

class Printer {
  constructor(private readonly substitution: Substitution) {}

  onNewLine({ command }: Slot, depth: number): Piece[] {
    return [{ depth, node: command }, () => this.command(command, depth)];
  }

  definition(keyword: string, lambda: Lambda, depth: number): Piece[] {
    return [`${keyword} ${lambda.name.name} = `, ...this.lambda(lambda, depth)];
  }

  private lambda({ k, params, body }: Lambda, depth: number): Piece[] {
    return [`λ${namesOf([k, ...params]).join(" ")}.`, ...this.onNewLine(body, depth + 1)];
  }

  private administrative({ param, body }: Administrative, depth: number): Piece[] {
    const inner = isShort(body) ? [" ", () => this.command(body.command, depth)] : this.onNewLine(body, depth);
    return [`${UNDERLINED_LAMBDA}${param.name}.`, ...inner];
  }

  private continuation(k: Continuation, depth: number): Piece[] {
    if (k.kind === "administrative") return ["(", ...this.administrative(k, depth + 1), ")"];
    return [showContinuation(k.kind === "variable" ? this.substitution.continuation(k) : k)];
  }

  private atom(atom: CpsAtom): string {
    return showAtom(this.substitution.atom(atom));
  }

  private command(command: CpsCommand, depth: number): Piece[] {
    const rest = "body" in command ? [" in", ...this.onNewLine(command.body, depth)] : [];
    switch (command.kind) {
      case "pending":
        return [`⟦${excerptOf(command.expr)}⟧ `, ...this.continuation(command.k, depth)];
      case "let":
        return [`let ${command.target.name} = ${this.operation(command)}`, ...rest];
      case "functions": {
        const [first, ...others] = command.lambdas;
        return [
          ...this.definition(command.recursive ? "let rec" : "let", first, depth),
          ...others.flatMap((lambda) => [{ depth, node: lambda }, ...this.definition("and", lambda, depth)]),
          ...rest,
        ];
      }
      case "join":
        return [`let ${command.target.name} = `, ...this.administrative(command.k, depth + 1), ...rest];
      case "unpack":
        return [`let [${namesOf(command.targets).join(", ")}] = ${command.environment.name}`, ...rest];
      case "call":
        return this.call(command, depth);
      case "continue": {
        const { k, value } = command;
        const receiver = this.continuation(k, depth);
        if (value.kind !== "lambda") return [...receiver, ` ${this.atom(value)}`];
        // At the end of a long continuation's last line, a function would be out of sight.
        const gap = k.kind === "administrative" && !isShort(k.body) ? { depth, node: value } : " ";
        return [...receiver, gap, "(", ...this.lambda(value, depth), ")"];
      }
      case "if":
        return [
          ...[`if ${this.atom(command.condition)} then`, ...this.onNewLine(command.yes, depth + 1)],
          ...[{ depth, node: undefined }, "else", ...this.onNewLine(command.no, depth + 1)],
        ];
    }
  }

  /** A long continuation is written after the call, so that the arguments stay beside the function. */
  private call({ callee, k, args, indirect }: CpsCommandOf<"call">, depth: number): Piece[] {
    const name = this.atom(callee);
    const code = indirect ? `${name}.code` : name;
    const passed = [...(indirect ? [`${name}.env`] : []), ...args.map((arg) => this.atom(arg))].join(" ");
    if (k.kind !== "administrative" || isShort(k.body))
      return [`${code} `, ...this.continuation(k, depth), ` ${passed}`];
    return [`${code} κ ${passed} where κ = `, ...this.administrative(k, depth)];
  }

  private operation({ operator, args }: CpsCommandOf<"let">): string {
    const shown = args.map((arg) => this.atom(arg));
    switch (operator.kind) {
      case "constant":
        return String(operator.value);
      case "arithmetic":
        return shown.join(` ${OPERATORS[operator.op].sign} `);
      case "tuple":
        return `(${shown.join(", ")})`;
      case "project":
        return `#${operator.index} ${shown[0]}`;
      case "environment":
        return `[${shown.join(", ")}]`;
    }
  }
}
