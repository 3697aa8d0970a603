use io
use conv

nest(n: int, k: int): int {
  while n > 0 {
    while k < n { k = k + 2 }
    n = n - 1
  }
  return k
}

main(args: int[][]) {
  println(unparseInt(nest(5, 0)))
}
