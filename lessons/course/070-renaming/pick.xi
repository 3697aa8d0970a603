use io
use conv

pick(n: int): int {
  x: int = 1
  if n > 0 { x = x + n }
  else { n = x - n }
  return x * n
}

main(args: int[][]) {
  println(unparseInt(pick(3)))
}
