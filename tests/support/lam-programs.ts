// Random .lam programs. They are built by type, so that most run far; some have a part of the wrong type.
import { Random } from "../../compiler/core/random.ts";

const NUMBERS = ["0", "1", "2", "3", "7", "(-1)", "4096", "9223372036854775807", "(-9223372036854775808)"];
const SIGNS = "+ - * + - * / % < <= > >= = <> && ||".split(" ");
const NAMES = "a b c f k t1 x x1 env main _show p'".split(" ");

export function randomProgram(seed) {
  const random = new Random(seed);
  const slipsOneIn = seed % 3 === 0 ? 25 : 1e9;
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  let recursions = 0;

  function anyType(depth = 2) {
    const roll = depth === 0 ? 0 : random.below(5);
    if (roll < 3) return "int";
    if (roll === 3) return { fields: Array.from({ length: random.pick([0, 2, 2, 3]) }, () => anyType(depth - 1)) };
    return { from: anyType(depth - 1), to: anyType(depth - 1) };
  }

  function bound(scope, name, type) {
    return [...scope.filter((entry) => entry.name !== name), { name, text: name, type }];
  }

  function literal(type, scope, depth) {
    if (type === "int") return random.pick(NUMBERS);
    if (type.fields) return `(${type.fields.map((field) => expr(field, scope, depth - 1)).join(", ")})`;
    const name = random.pick(NAMES);
    return `(λ${name}. ${expr(type.to, bound(scope, name, type.from), depth - 1)})`;
  }

  /** All that a variable gives by projecting and applying. */
  function usesOf(text, type, scope, depth) {
    const whole = { type, write: text };
    if (type === "int") return [whole];
    if (type.fields)
      return [whole, ...type.fields.flatMap((field, k) => usesOf(() => `(#${k + 1} ${text()})`, field, scope, depth))];
    if (depth <= 0) return [whole];
    const argument = () => (type.from.fields && random.below(4) > 0 ? literal : expr)(type.from, scope, depth - 1);
    return [whole, ...usesOf(() => `(${text()} ${argument()})`, type.to, scope, depth)];
  }

  function curried(params, result) {
    return params.reduceRight((to, from) => ({ from, to }), result);
  }

  function definition(type, scope, depth) {
    const [name, result] = [random.pick(NAMES), anyType(1)];
    const params = Array.from({ length: random.below(4) }, () => [random.pick(NAMES), anyType(1)]);
    const inner = params.reduce((outer, [param, paramType]) => bound(outer, param, paramType), scope);
    const rest = bound(
      scope,
      name,
      curried(
        params.map(([, paramType]) => paramType),
        result,
      ),
    );
    const head = [name, ...params.map(([param]) => param)].join(" ");
    return `(let ${head} = ${expr(result, inner, depth - 1)} in\n${expr(type, rest, depth - 1)})`;
  }

  /** Functions that call each other with less and less fuel, so that they end. */
  function recursion(type, scope, depth) {
    const fuel = `n${++recursions}`;
    const group = Array.from({ length: 1 + random.below(2) }, (_, k) => ({
      name: `r${recursions}_${k}`,
      params: Array.from({ length: 1 + random.below(4) }, (_, i) => [NAMES[i], anyType(1)]),
    }));
    const calls = (amount) =>
      group.map(({ name, params }) => ({
        name,
        text: `(${name} ${amount})`,
        type: curried(
          params.map(([, paramType]) => paramType),
          type,
        ),
      }));
    function call(amount, inner) {
      const { name, params } = random.pick(group);
      const args = params.map(([, paramType]) => (paramType.fields ? literal : expr)(paramType, inner, 1));
      return `${name} ${amount} ${args.join(" ")}`;
    }
    const definitions = group.map(({ name, params }) => {
      const inner = params.reduce(
        (outer, [param, paramType]) => bound(outer, param, paramType),
        bound(scope, fuel, "int"),
      );
      const less = `(${fuel} - 1)`;
      const again = random.below(3) > 0 ? call(less, inner) : expr(type, [...inner, ...calls(less)], depth - 1);
      const head = [name, fuel, ...params.map(([param]) => param)].join(" ");
      return `${head} = if ${fuel} <= 0 then ${expr(type, inner, depth - 2)} else ${again}`;
    });
    return `(let rec ${definitions.join("\nand ")} in\n${call(3, scope)})`;
  }

  function expr(wanted, scope, depth) {
    const type = random.below(slipsOneIn) === 0 ? anyType() : wanted;
    const roll = depth <= 0 ? 0 : random.below(12);
    if (roll < 4) {
      const all = scope.flatMap((entry) => usesOf(() => entry.text, entry.type, scope, depth));
      const fitting = all.filter((use) => same(use.type, type));
      return fitting.length > 0 && random.below(6) > 0 ? random.pick(fitting).write() : literal(type, scope, depth);
    }
    const part = (partType) => expr(partType, scope, depth - 1);
    if (roll < 6)
      return type === "int" ? `(${part("int")} ${random.pick(SIGNS)} ${part("int")})` : literal(type, scope, depth);
    if (roll === 6) return `(if ${part("int")} then ${part(type)} else ${part(type)})`;
    if (roll === 7) return recursion(type, scope, depth);
    if (roll > 8) return definition(type, scope, depth);
    const other = anyType(1);
    return random.below(2)
      ? `(${part({ from: other, to: type })} ${part(other)})`
      : `(#2 ${part({ fields: [other, type] })})`;
  }

  return literal({ fields: [anyType(), "int"] }, [], 6);
}
