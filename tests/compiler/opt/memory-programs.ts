// Small random programs that do little but move words between arrays and globals which may or may not overlap.
import fc from "fast-check";

const ARRAYS = ["p", "q", "a", "b", "shared", "rows[1]"];
const array = fc.constantFrom(...ARRAYS, "p", "q", "p", "q");
const index = fc.constantFrom("0", "0", "0", "1", "1", "2", "i", "i + 1", "j");
const place = fc.oneof(
  fc.tuple(array, index).map(([name, at]) => `${name}[${at}]`),
  fc.constantFrom("g", "h", "x", "local[0]", "local[1]", "p[0]", "q[0]", "a[0]", "a[1]"),
);
const atom = fc.oneof(place, fc.constantFrom("0", "1", "i", "fixed"));
const value = fc.oneof(
  atom,
  fc.tuple(atom, atom).map(([left, right]) => `${left} + ${right}`),
);
const assignment = fc.tuple(place, value).map(([to, from]) => `${to} = ${from}`);
const other = fc.oneof(
  value.map((shown) => `show(${shown})`),
  fc.tuple(array, array).map(([to, from]) => `${to} = ${from}`),
  array.map((name) => `poke(${name})`),
  array.map((name) => `peek(${name})`),
  array.map((name) => `{ fresh: int[4] ${name} = fresh }`),
);

function statements(counters) {
  const simple = [
    { weight: 5, arbitrary: assignment },
    { weight: 2, arbitrary: other },
  ];
  const [counter, ...inner] = counters;
  const list = (choices) =>
    fc.array(fc.oneof(...choices), { minLength: 1, maxLength: 2 + 2 * counters.length }).map((all) => all.join("\n"));
  if (!counter) return list(simple);
  const body = statements(inner);
  const compound = fc.oneof(
    fc.tuple(atom, body, body).map(([test, yes, no]) => `if ${test} % 2 == 0 { ${yes} } else { ${no} }`),
    fc
      .tuple(fc.nat(2), body)
      .map(([trips, work]) => `${counter} = 0 while ${counter} < ${trips} { ${work}\n${counter} = ${counter} + 1 }`),
    atom.map((test) => `if ${test} % 5 == 1 { return }`),
  );
  return list([...simple, { weight: 5, arbitrary: compound }]);
}

const argument = fc.constantFrom("one", "one", "two", "shared");

export const memoryProgram = fc.tuple(statements(["i", "j"]), argument, argument).map(
  ([body, first, second]) => `use io use conv
g: int = 3 h: int fixed: int = 7 shared: int[4]
show(n: int) { println(unparseInt(n)) }
poke(v: int[]) { v[1] = v[1] + 1 h = h + 1 }
peek(v: int[]) { show(v[0] + g) }
work(p: int[], q: int[]) {
  a: int[] = {1, 2, 3, 4} b: int[4] local: int[2] rows: int[2][4] x: int i: int j: int
  x = p[0] + q[1]
  ${body}
  show(a[0] + local[1] + x + p[0] + q[1])
}
main(args: int[][]) {
  one: int[] = {5, 6, 7, 8} two: int[4]
  work(${first}, ${second})
  show(one[0] + one[1] + h)
  work(${first}, ${second})
  show(two[0] + shared[1] + g)
}`,
);
