use io
use conv

gaps(a: int, b: int): int {
  return (a - a) + (a - b) + (b - b)
}

main(args: int[][]) {
  println(unparseInt(gaps(9, 2)))
}
