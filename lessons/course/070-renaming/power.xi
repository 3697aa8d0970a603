use io
use conv

power(n: int): int {
  p: int = 1
  while n > 0 {
    p = p * 2
    n = n - 1
  }
  return p
}

main(args: int[][]) {
  println(unparseInt(power(3)))
}
