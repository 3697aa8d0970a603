use io
use conv

root(n: int): int {
  i: int = 0
  while i < n {
    if i * i == n { return i }
    i = i + 1
  }
  return -1
}

main(args: int[][]) {
  println(unparseInt(root(49)))
}
