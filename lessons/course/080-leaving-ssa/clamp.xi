use io
use conv

clamp(x: int): int {
  if x > 0 {
    while x > 9 { x = x - 9 }
    if x == 5 { x = 0 }
  }
  return x
}

main(args: int[][]) {
  println(unparseInt(clamp(23)))
}
