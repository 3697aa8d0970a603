use io
use conv

gap(a: int, b: int): int {
  d: int = a - b
  k: int = 2
  if d < 0 {
    d = b - a
  }
  d = d * k
  return d + a
}

main(args: int[][]) {
  println(unparseInt(gap(3, 8)))
}
