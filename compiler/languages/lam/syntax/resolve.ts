// Name resolution: ties each use of a name to its binding. Ensures that no two variables of a function and the
// functions around it have one name, nor any two functions, so that moving code never shadows a name.
import { addTo } from "../../../core/maps.ts";
import { nearest } from "../../../core/nearest.ts";
import { CompileError, type Diagnostic, type Source } from "../../../core/source.ts";
import { descend, expose, type Steps } from "../../../core/step.ts";
import { childrenOf, type Expr, type ExprOf, type Variable, type VariableUse } from "./ast.ts";

export type NameEvent =
  | { kind: "bind"; variable: Variable; binder: "λ" | "let" | "let rec" }
  | { kind: "shadow"; variable: Variable; written: string }
  | { kind: "resolve"; use: VariableUse; variable: Variable };

/** By the name in the text, with the innermost last. */
export type Scope = ReadonlyMap<string, readonly Variable[]>;

type Resolving<R = void> = Steps<NameEvent, Scope, R>;

const RESERVED = ["main", "halt"];
const MAX_DIAGNOSTICS = 20;

/** Returns every name that the program now uses. */
export function* resolveNames(source: Source, program: Expr): Resolving<ReadonlySet<string>> {
  const resolver = new Resolver(source);
  yield expose(resolver.scope);
  yield* descend(resolver.visit(program));
  if (resolver.diagnostics.length > 0) throw new CompileError(resolver.diagnostics);
  return resolver.allNames;
}

class Resolver {
  readonly scope = new Map<string, Variable[]>();
  readonly diagnostics: Diagnostic[] = [];
  readonly allNames = new Set(RESERVED);
  private readonly taken = new Set(RESERVED);
  /** The names that are free again at the end of the enclosing functions. */
  private readonly localNames: string[] = [];
  private readonly functions = new Set<Variable>();
  private readonly lastNumber = new Map<string, number>();
  /** The functions whose own plain `let` we are in. */
  private readonly defining: string[] = [];

  constructor(private readonly source: Source) {}

  *visit(expr: Expr): Resolving {
    if (expr.kind === "use") yield* this.use(expr);
    else if (expr.kind === "function") yield* this.abstraction(expr);
    else if (expr.kind === "let") yield* this.plainLet(expr);
    else if (expr.kind === "letrec") yield* this.recursiveLet(expr);
    else for (const part of childrenOf(expr)) yield* descend(this.visit(part));
  }

  private *use(use: VariableUse): Resolving {
    const { name, role } = use.variable;
    if (role !== "named") return;
    const variable = this.scope.get(name)?.at(-1);
    if (variable) {
      use.variable = variable;
      yield { kind: "resolve", use, variable };
    } else if (this.diagnostics.length < MAX_DIAGNOSTICS) {
      this.report(use.variable, `\`${name}\` is not defined`, this.hintFor(name));
    }
  }

  private *abstraction({ param, body }: ExprOf<"function">): Resolving {
    const outer = this.localNames.length;
    const written = yield* this.bind(param, "λ", false);
    yield* descend(this.visit(body));
    this.unbind(written);
    for (const name of this.localNames.splice(outer)) this.taken.delete(name);
  }

  private *plainLet({ variable, value, body }: ExprOf<"let">): Resolving {
    const isFunction = value.kind === "function";
    if (isFunction) this.defining.push(variable.name);
    yield* descend(this.visit(value));
    if (isFunction) this.defining.pop();
    const written = yield* this.bind(variable, "let", this.isSurelyFunction(value));
    yield* descend(this.visit(body));
    this.unbind(written);
  }

  private *recursiveLet(expr: ExprOf<"letrec">): Resolving {
    const written = new Set<string>();
    for (const { variable } of expr.definitions) {
      if (written.has(variable.name))
        this.report(variable, `\`${variable.name}\` is defined twice in this \`let rec\``, "rename one of the two");
      else written.add(yield* this.bind(variable, "let rec", true));
    }
    for (const part of childrenOf(expr)) yield* descend(this.visit(part));
    for (const name of written) this.unbind(name);
  }

  /** A variable with such a value will label a function's code, once `reduce` has flattened the lets. */
  private isSurelyFunction(value: Expr): boolean {
    let last = value;
    while (last.kind === "let" || last.kind === "letrec") last = last.body;
    return last.kind === "function" || (last.kind === "use" && this.functions.has(last.variable));
  }

  /** Returns the name under which the variable is in scope. */
  private *bind(variable: Variable, binder: "λ" | "let" | "let rec", isFunction: boolean): Resolving<string> {
    const written = variable.role === "named" ? variable.name : "";
    const wanted = variable.name;
    while (this.taken.has(variable.name)) {
      const number = (this.lastNumber.get(wanted) ?? 1) + 1;
      this.lastNumber.set(wanted, number);
      variable.name = `${wanted}_${number}`;
    }
    this.taken.add(variable.name);
    this.allNames.add(variable.name);
    if (isFunction) this.functions.add(variable);
    else this.localNames.push(variable.name);
    addTo(this.scope, written, variable);
    if (written === variable.name) yield { kind: "bind", variable, binder };
    else if (written) yield { kind: "shadow", variable, written };
    return written;
  }

  private unbind(written: string): void {
    const variables = this.scope.get(written);
    variables?.pop();
    if (variables?.length === 0) this.scope.delete(written);
  }

  private hintFor(name: string): string {
    if (this.defining.includes(name)) return `a function that calls itself needs \`let rec ${name}\``;
    const meant = nearest(name, this.scope.keys());
    return meant ? `did you mean \`${meant}\`?` : `bind it first, with \`let ${name} = … in\` or \`λ${name}.\``;
  }

  private report({ span }: Variable, message: string, hint: string): void {
    this.diagnostics.push({ phase: "semantic", source: this.source, span, message, hint });
  }
}
