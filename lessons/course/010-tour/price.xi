use io
use conv

price(n: int): int {
  each: int = 6 * 7
  return n * each + 5
}

main(args: int[][]) {
  println(unparseInt(price(3)))
}
