// Fibonacci's, Ackermann's and Takeuchi's functions: little but calls. The size is Fibonacci's argument.
use io
use conv

fibonacci(n: int): int {
  if n < 2 { return n }
  return fibonacci(n - 1) + fibonacci(n - 2)
}

ackermann(m: int, n: int): int {
  if m == 0 { return n + 1 }
  if n == 0 { return ackermann(m - 1, 1) }
  return ackermann(m - 1, ackermann(m, n - 1))
}

tak(x: int, y: int, z: int): int {
  if y >= x { return z }
  return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  println(unparseInt(fibonacci(size)))
  println(unparseInt(ackermann(3, size / 4)))
  println(unparseInt(tak(size * 3 / 4, size / 2, size / 4)))
}
