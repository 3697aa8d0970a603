use io
use conv

total(n: int): int {
  sum: int = 0
  while n > 0 {
    sum = sum + n * n
    n = n - 1
  }
  return sum
}

main(args: int[][]) {
  println(unparseInt(total(4)))
}
