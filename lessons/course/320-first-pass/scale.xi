use io
use conv

scale(a: int, b: int): int {
  c: int = a * 3
  d: int = b * 2
  e: int = 2 * c
  return d + e
}

main(args: int[][]) {
  println(unparseInt(scale(1, 5)))
}
