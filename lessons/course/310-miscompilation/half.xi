use io
use conv
half(n: int): int { return n / 2 }
main(args: int[][]) {
  println(unparseInt(half(-7)))
}
