use io
use conv

digits(n: int): int {
  count: int = 1
  if n > 0 {
    while n > 9 {
      n = n / 10
      count = count + 1
    }
  }
  return count
}

main(args: int[][]) {
  println(unparseInt(digits(2048)))
}
