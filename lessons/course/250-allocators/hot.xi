use io
use conv

hot(a: int, b: int, n: int): int {
  s: int = 0
  while n > 0 {
    s = s + n * n
    n = n - 1
  }
  return s + a * b
}

main(args: int[][]) {
  r: int = hot(2, 3, 100)
  println(unparseInt(r))
}
