use io
use conv

halves(a: int, b: int): int {
  p: int = a / 2
  q: int = b / 2
  return p + q
}

main(args: int[][]) {
  n: int = halves(9, -7)
  println(unparseInt(n))
}
