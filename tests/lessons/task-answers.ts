// Answers to each `program` task of the course, by lesson. A wrong one comes with a part of its feedback.
// Each is typed a line at a time, unless it is a file.

const file = (text, name = "mine.xi") => ({ name, text });
const SPILLS = "b:int = a*a c:int = b*b d:int = c*c e:int = d*d";
const DIVIDES = (value, test = "b != 0") =>
  `f(a:int, b:int, v:int[]):int { s:int = 0 while s < 9 { if ${test} { s = s + ${value} } s = s + 1 } return s }`;

export const TASK_ANSWERS = {
  blocks: {
    right: [
      "f(x:int):int { if x < 0 { x = 1 } while x > 9 { x = x - 9 } return x }",
      "g(root:int, entry:int):int {\nif root < 0 { root = 1 } else { root = 2 }\n\nif entry > 0 { root = 3 }\nreturn root\n}",
      "main(args:int[][]) { i:int = 0 while i < 3 { i = i + 1 } while i > 0 { i = i - 1 } }",
      'root(p:bool) { if p { println("a") } if p { println("b") } print("c") }',
      file("one():int { return 1 }\nf(x:int):int { if x < 0 { x = one() } if x > 5 { x = 2 } return x }"),
    ],
    wrong: [
      ["f(x:int):int { return x }", "Joins: f has 0, and the task calls for exactly 2."],
      ["g(x:int):int { if x < 0 { x = 1 } return x }", "g has 1, and the task calls for exactly 2. Found: end.1"],
      ["f(x:int):int { if x < 0 { x = 1 } if x < 1 { x = 2 } if x < 2 { x = 3 } return x }", "f has 3"],
      [file("one():int { return 1 }\nmain(args:int[][]) { }"), "one has 0"],
    ],
  },
  "why-ssa": {
    right: [
      "f(x:int):int { if x < 0 { x = 0 - x } return x }",
      "g(phi:int, gap:int):int {\nwhile phi < gap { phi = phi + 1 }\nreturn phi\n}",
      "gap(t1:bool):int { rax:int if t1 { rax = 1 } else { rax = 2 } return rax }",
      "main(args:int[][]) { x:int = 0 if length(args) > 1 { x = 1 } println(unparseInt(x)) }",
    ],
    wrong: [
      ["f(x:int):int { if x < 0 { x = 1 } return 0 }", "φs: f has 0"],
      ["f(x:int, y:int):int { if x < 0 { x = 1 y = 2 } return x + y }", /f has 2.*Found: x\.\d = φ/],
    ],
  },
  phis: {
    right: [
      "f(x:int, y:int):int { if y > 0 { if y > 9 { x = 1 } } return x }",
      "g(t1:int, mix:int):int {\nwhile t1 < mix {\nif mix > 3 { t1 = t1 * 2 + 1 }\n}\nreturn t1\n}",
      "main2(x:int, a:int[]):int { if a[0] > 0 { if a[1] > 9 { x = a[2] } } return x }",
    ],
    wrong: [
      ["f(x:int, y:int):int { if y > 0 { x = 1 } if y > 9 { x = 2 } return x }", "Found: x = 1; x = 2"],
      ["f(t1:int, x:int):int { if x > 0 { t1 = 1 x = 2 } return t1 + x }", "Assignments: f has 2"],
      ["f(y:int):int { x:int if y > 0 { if y > 9 { x = 1 } } return x }", "to a parameter: f has 0"],
      ["f(x:int):int { if x > 0 { x = 1 } return x }", "φs: f has 1"],
    ],
  },
  constants: {
    right: [
      "f(n:int):int { x:int if n > 0 { x = 2 + 2 } else { x = 4 } return x }",
      "g(flag:bool):int {\ntop:int = 0\nif flag {\ntop = 7\n} else {\ntop = 7\n}\nreturn top + 1\n}",
      "flag(n:int):bool { b:bool if n > 0 b = true else b = true return b }",
    ],
    wrong: [
      ["f(n:int):int { x:int = 4 if n > 0 { x = 4 } return x }", "Ifs with an else: f has 0"],
      ["f(n:int):int { if n > 0 { return 4 } else { return 4 } }", "φs: f has 0"],
      ["f(n:int):int { x:int if 1 > 0 { x = 4 } else { x = 5 } return x }", "only one way: f has 1"],
      ["f(n:int):int { x:int if n > 0 { x = 4 } else { x = 5 } return x }", "constant: f has 0"],
    ],
  },
  "value-numbering": {
    right: [
      "f(a:int, b:int):int { if a < b { return a * b + 1 } return a * b }",
      "g(fork:int, add:int):int {\nx:int\nif fork < 0 { x = fork + add } else { x = add + fork }\nreturn x\n}",
      "fork(a:int):int { x:int = 0 if a < 0 { x = a * a } return x + a * a }",
    ],
    wrong: [
      ["f(a:int, b:int):int { return a * b }", "stay: f has 0"],
      ["f(a:int, b:int):int { return a * b + a * b }", "stay: f has 0"],
      ["f(a:int, b:int):int { if a < b { return a * b } return a * b + a * b }", "deleted: f has 1"],
    ],
  },
  loops: {
    right: [
      DIVIDES("a / b"),
      DIVIDES("a % b", "s > 3"),
      'g(mix:int, div:int) {\ni:int = 0\nwhile i < 3 {\nprintln("x")\ni = i + mix / div\n}\n}',
    ],
    wrong: [
      ["f(a:int, b:int):int { if b != 0 { return a / b } return 0 }", "Loops: f has 0"],
      [DIVIDES("v[a]"), "Divisions: f has 0"],
      [DIVIDES("v[a] + s / b"), "stay in the loop: f has 0"],
      [DIVIDES("a / 2"), "stay in the loop: f has 0"],
      ["f(a:int, b:int):int { s:int = 0 while s < 9 { s = s + a / b } return s }", "stay in the loop: f has 0"],
    ],
  },
  "partial-redundancy": {
    right: [
      "f(a:int, b:int, c:int):int { x:int = 0 if a < b { x = a * b } if c < 0 { return x + a * b } return x - a * b }",
      "g(three:int, pre:int):int {\nx:int = 0\nif three < 0 { x = three + pre }\nif pre < 0 { x = x * (three + pre) } else { x = x - (three + pre) }\nreturn x\n}",
    ],
    wrong: [
      ["f(a:int, b:int):int { return a * b }", "Insertions: f has 0"],
      ["f(a:int, b:int):int { x:int = 0 if a < b { x = a * b } return x + a * b }", "Deletions: f has 1"],
    ],
  },
  memory: {
    right: [
      "f(a:int[], seen:bool[]):int { x:int = a[0] seen[0] = true return x + a[0] }",
      "g(load:int[], store:bool[], i:int):int {\nloaded:int = load[i]\nstored:int = loaded\nstore[i] = true\nreturn stored + load[i]\n}",
      "f(a:int[]):int { a[0] = a[0] + 1 return a[0] }",
      "f(a:int[], rows:int[][]):int { x:int = a[0] rows[0] = a return x + a[0] }",
    ],
    wrong: [
      ["f(a:int[], b:bool[]):int { b[0] = true return a[0] }", "Reads at first: f has 1"],
      ["f(a:int[], store:int):int { store = a[0] return store + a[0] }", "between the reads: f has 0"],
      ["f(a:int[], b:int[]):int { x:int = a[0] + a[0] b[0] = 1 return x }", "between the reads: f has 0"],
      ["f(a:int[], b:int[]):int { b[0] = 1 return a[0] + a[0] }", "between the reads: f has 0"],
      ["f(a:int[]):int { b:bool[1] x:int = a[0] b[0] = true return x + a[0] }", "between the reads: f has 0"],
      ["f(a:int[], b:int[]):int { x:int = a[0] b[0] = 1 return x + a[0] }", "Reads left: f has 2"],
    ],
  },
  "bounds-checks": {
    right: [
      "last(a:int[]):int { n:int = length(a) if n > 0 { return a[n - 1] } return 0 }",
      "last(sum:int[]):int {\ncheck:int = length(sum)\nchecked:int = check\nif checked == 0 { return 0 }\nreturn sum[checked - 1]\n}",
      "last(a:int[]):int { if length(a) < 1 { return 0 } else { return a[length(a) - 1] } }",
      "last(a:int[]):int { x:int = 0 i:int = 0 while i < length(a) { x = a[i] i = i + 1 } return x }",
    ],
    wrong: [
      ["f(a:int[]):int { return 0 }", "a function called last, and you have f."],
      ["last(a:int[]):int { if length(a) > 0 { return a[0] } return 0 }", "last gives 4, and the task calls for 7."],
      ["last(a:int[]):int { n:int = length(a) if n > 1 { return a[n - 1] } return 0 }", "For {-5}: last gives 0"],
      ["last(a:int[]):int { n:int = length(a) if n > 0 { return a[n - 1] } return -1 }", "empty array: last gives -1"],
      ["last(a:int[]):int { return a[length(a) - 1] }", "empty array: last gives a trap"],
      ["last(a:int[]):int { n:int = length(a) if n * n > 0 { return a[n - 1] } return 0 }", "Checks left: last has 1"],
      ["last(a:int):int { return a }", "cannot be worked out for last"],
    ],
  },
  tiling: {
    right: [
      "f(a:int[], i:int, x:int):int { return x + a[i] }",
      "g(mov:int[], add:int):int {\nreturn mov[2] + add\n}",
      "mov(own:int[], rax:int):int { return rax + own[0] }",
    ],
    wrong: [
      ["f(add:int[]):int { return add[0] }", "adds that read memory: f has 0"],
      ["add(a:int[], x:int):int { return x * a[0] }", "adds that read memory: add has 0"],
      ["f(a:int[]):int { return a[0] + a[1] }", /movs: f has 1.*Found: t\d = mov/],
    ],
  },
  liveness: {
    right: [
      "f(a:int, b:int, n:int):int { s:int = 0 while s < n { s = s + a } return s + b }",
      "g(fib:int, t1:int, entry:int, br:int):int {\nwhile fib < t1 {\nfib = fib + entry\n}\nreturn br\n}",
      "f(a:int, b:int, n:int):int { p:bool = a < b & b < n while a < n { if p { a = a + b } } return a }",
      "f(a:int, b:int, c:int, n:int):int { if a < 0 { a = 0 } while a < n { a = a + b } return c }",
    ],
    wrong: [
      ["f(a:int, b:int, c:int, d:int):int { return a + b + c + d }", "Loops: f has 0"],
      ["f(a:int, b:int, c:int, n:int):int { while a < n { a = a + b } return a }", /f has 3.*Found: a; n; b/],
      ["f(a:int, b:int, c:int, d:int, n:int):int { while a < n { a = a + b } return c + d }", "f has 5"],
    ],
  },
  "linear-scan": {
    right: [
      `f(a:int):int { ${SPILLS} return (((e - d) - c) - b) - a }`,
      `recall(a:int):int {\n${SPILLS}\ncall:int = e * e\njam:int = call - e\nreturn (((jam - d) - c) - b) - a\n}`,
      "g(rax:int[]):int { a:int = rax[0] b:int = rax[1] c:int = rax[2] d:int = rax[3] e:int = rax[4] return a * b * c * d * e * rax[5] }",
    ],
    wrong: [
      ["f(a:int, b:int, c:int, d:int, e:int):int { return a * b * c * d * e }", "Parameters: f has 5"],
      ["f():int { return 1 }", "Parameters: f has 0"],
      ["f(a:int):int { return f(a - 1) + a }", "Calls: f has 1, and the task calls for exactly 0. Found: f(a - 1)"],
      ["f(a:int):int { b:int[3] return b[0] + a }", "an array: f has 1"],
      ["f(a:int):int { return a * a }", "Spills: f has 0"],
    ],
  },
  calls: {
    right: [
      "f(n:int, a:int, b:int):int { if n == 0 { return 0 } return f(n - 1, b, a) * n * a * b }",
      "g(rbx:int, many:int, r12:int):int {\n_ = unparseInt(1)\nreturn rbx * many * r12\n}",
      "one():int { return 1 } keep(a:int, b:int, c:int):int { return one() * a * b * c }",
      "keep(a:int, b:int, c:int):int { return one() * a * b * c } one():int { return 1 }",
      file("one():int { return 1 }\nkeep(a:int, b:int, c:int):int { return one() * a * b * c }"),
    ],
    wrong: [
      ["f(a:int, b:int, c:int):int { return a * b * c }", "f has 0"],
      ["f(a:int, b:int):int { return f(b, a) * a * b }", "f has 2"],
    ],
  },
  colouring: {
    right: [
      "f(a:int, b:int, c:int):int { d:int = a * b return d * c * a * b }",
      "e(own:int, rax:int, rcx:int):int {\nspill:int = own * rax\nreturn spill * rcx * own * rax\n}",
      "own(a:int, b:int, c:int):int { d:int = a * b return d * c * a * b }",
      `main(args:int[][]) { a:int = length(args) ${SPILLS} println(unparseInt(e * d * c * b * a)) }`,
    ],
    wrong: [["f(a:int, b:int):int { return a * b }", "spills: f has 0, and the task calls for at least 1."]],
  },
  miscompilation: {
    right: [
      "main(args:int[][]) { unused:int = 1 / (length(args) - 1) }",
      "main(argv':int[][]) {\nhalf:int[] = argv'[5]\nprintln(\"on\")\n}",
      "g(x:int) { y:int = 1 % x }\nmain(args:int[][]) { g(0) }",
    ],
    wrong: [
      ["f(x:int) { y:int = 1 / x }", "a function called main, and you have f."],
      ["main() { y:int = 1 / 0 }", "Parameters: main has 0"],
      ["main(args:int[][]) { unused:int = 1 / length(args) }", "main gives agree, and the task calls for differ"],
      ["main(args:int[][]) { println(unparseInt(1 / (length(args) - 1))) }", "main gives agree"],
    ],
  },
  "two-machines": {
    right: [
      "f(a:int, b:int, c:int):int { return (a * b + c) * b + c }",
      "madd(mul:int, x0:int, own:int):int {\nt:int = own + mul * x0\nreturn t + x0 * own\n}",
    ],
    wrong: [
      ["f(madd:int, b:int):int { return madd * b + b }", "madds: f has 1"],
      ["f(a:int, b:int, c:int):int { return ((a * b + c) * b + c) * a }", "other products: f has 1"],
      ["f(a:int, b:int, c:int):int { return ((a * b + c) * b + c) - a * c }", /other products: f has 1.*msub/],
    ],
  },
  continuations: {
    right: [
      file("let rec fact n p = if n then fact (n - 1) (n * p) else p in fact 5 1", "mine.lam"),
      file(
        "let rec fact call loop =\n  if loop = 0 then call\n  else fact (call * loop) (loop - 1)\nin fact 1 5",
        "a.lam",
      ),
    ],
    wrong: [
      [file("let rec go n p = if n then go (n - 1) (n * p) else p in go 5 1", "a.lam"), "a function called fact"],
      [file("let rec fact n p = if n then fact (n - 1) (n * p) else p in fact 4 1", "a.lam"), "fact gives 24"],
      [file("let rec fact n = if n then n * fact (n - 1) else 1 in fact 5", "a.lam"), "jumps back: fact has 0"],
      [file("let rec fact n = if n then fact (n - 1) else 120 in fact 5", "a.lam"), "Products: fact has 0"],
    ],
  },
};
