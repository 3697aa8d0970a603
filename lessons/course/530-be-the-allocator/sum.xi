use io
use conv

sum(k: int, n: int): int {
  s: int = 0
  while n > 0 {
    s = s + n * n
    n = n - 1
  }
  return s * k
}

main(args: int[][]) {
  println(unparseInt(sum(2, 100)))
}
