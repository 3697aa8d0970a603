// A bundler plug-in that reads arrays by index where the source reads them through an iterator.
// V8 compiles each `for … of` and each `[a, b] =` into the whole iterator protocol, with its exception handlers, and
// a compiler's run is too short to earn back the cost of optimizing that away. So the source keeps the form that is
// good to read, and the bundle gets the one that is quick to run. Only what the type checker knows to be an array changes.
import { dirname, sep } from "node:path";
import * as is from "typescript/ast/is";
import { API } from "typescript/sync";

/** Rewrites the files under `folder`, which belong to the project that `tsconfig` describes. */
export function indexArrays(tsconfig, folder) {
  return {
    name: "index-arrays",
    setup(bundler) {
      const api = new API({ cwd: dirname(tsconfig) });
      const [{ program, checker }] = api.createSnapshot({ openProjects: [tsconfig] }).getProjects();
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const file = path.startsWith(folder + sep) && program.getSourceFile(path);
        return file ? { contents: new Rewriter(file, checker).textOf(file), loader: "ts" } : null;
      });
      bundler.onEnd(() => api.close());
    },
  };
}

class Rewriter {
  loops = 0;

  constructor(file, checker) {
    this.file = file;
    this.checker = checker;
  }

  textOf(node) {
    if (is.isForOfStatement(node)) return this.loop(node) ?? this.copy(node);
    if (is.isArrayBindingPattern(node) && this.isUnpackable(node, node)) return this.pattern(node);
    if (isArrayAssignment(node) && this.isUnpackable(node.left, node.right)) {
      return `(${this.pattern(node.left)} = ${this.textOf(node.right)})`;
    }
    return this.copy(node);
  }

  /** The node as it is written, with its children rewritten. */
  copy(node) {
    let text = "";
    let from = node.getStart();
    node.forEachChild((child) => {
      text += this.file.text.slice(from, child.getStart()) + this.textOf(child);
      from = child.end;
    });
    return text + this.file.text.slice(from, node.end);
  }

  /** Like the iterator, the loop asks for the length on each trip, so it sees what its body appends. */
  loop({ awaitModifier, initializer, expression, statement }) {
    if (awaitModifier || !is.isVariableDeclarationList(initializer)) return null;
    const [{ name }] = initializer.declarations;
    const numbered = isPair(name) && isEntriesCall(expression);
    const source = numbered ? expression.expression.expression : expression;
    if (!this.isArray(source)) return null;
    const array = `$array${++this.loops}`;
    const index = `$index${this.loops}`;
    const bindings = numbered
      ? `${this.textOf(name.elements[0])} = ${index}, ${this.textOf(name.elements[1])}`
      : this.textOf(name);
    const [keyword] = initializer.getText().split(/\b/);
    const head = `let ${array} = (${this.textOf(source)}), ${index} = 0; ${index} < ${array}.length; ${index}++`;
    return `for (${head}) { ${keyword} ${bindings} = ${array}[${index}]; ${this.textOf(statement)} }`;
  }

  /** `[a, , b]` becomes `{ 0: a, 2: b }`. */
  pattern({ elements }) {
    const fields = [...elements].flatMap((element, at) => (isHole(element) ? [] : `${at}: ${this.textOf(element)}`));
    return `{ ${fields.join(", ")} }`;
  }

  isUnpackable({ elements }, source) {
    return !elements.some(isRest) && this.isArray(source);
  }

  isArray(node) {
    const type = this.checker.getTypeAtLocation(node);
    const cases = type.isUnionType() ? type.getTypes() : [type];
    return cases.every((one) => this.checker.isArrayType(one) || this.checker.isTupleType(one));
  }
}

function isArrayAssignment(node) {
  return is.isBinaryExpression(node) && is.isArrayLiteralExpression(node.left) && node.operatorToken.getText() === "=";
}

function isEntriesCall(node) {
  const callee = is.isCallExpression(node) && node.expression;
  return callee && is.isPropertyAccessExpression(callee) && callee.name.text === "entries";
}

/** `[index, item]`, with no hole, rest or default. */
function isPair(name) {
  const isPlain = (element) => !isHole(element) && !isRest(element) && !element.initializer;
  return is.isArrayBindingPattern(name) && name.elements.length === 2 && name.elements.every(isPlain);
}

function isHole(element) {
  return is.isOmittedExpression(element) || (is.isBindingElement(element) && !element.name);
}

function isRest(element) {
  return is.isSpreadElement(element) || element.dotDotDotToken !== undefined;
}
