use io
use conv

tally(n: int): int {
  s: int = 0
  while n > 0 {
    if n > 3 { s = s + n }
    n = n - 1
  }
  return s
}

main(args: int[][]) {
  println(unparseInt(tally(5)))
}
