use io
use conv

below(n: int): int {
  x: int = 1
  old: int = 0
  while x < n {
    old = x
    x = x + x
  }
  return old
}

main(args: int[][]) {
  println(unparseInt(below(5)))
}
