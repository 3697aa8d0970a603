use io
use conv

inside(x: int, n: int): int {
  r: int = 0
  if x >= 0 & x < n {
    r = 1
  }
  return r
}

main(args: int[][]) {
  println(unparseInt(inside(5, 9)))
}
