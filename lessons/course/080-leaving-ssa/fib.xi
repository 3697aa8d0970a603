use io
use conv

fib(n: int): int {
  b: int = 1
  a: int = 0
  while n > 0 {
    c: int = a + b
    a = b
    b = c
    n = n - 1
  }
  return a
}

main(args: int[][]) {
  println(unparseInt(fib(6)))
}
