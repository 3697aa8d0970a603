use io
use conv

fee(n: int): int {
  x: int = 10
  if n < 18 {
    x = 4
  }
  return x + 1
}

main(args: int[][]) {
  println(unparseInt(fee(30)))
}
