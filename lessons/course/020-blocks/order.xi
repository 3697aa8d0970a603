use io
use conv

n: int = 1

both(): int {
  return n + bump()
}

bump(): int {
  n = n + 10
  return n
}

main(args: int[][]) {
  println(unparseInt(both()))
}
