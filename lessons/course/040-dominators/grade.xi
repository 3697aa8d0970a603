use io
use conv

grade(n: int, late: int): int {
  g: int = 0
  if n > 50 {
    if late > 0 { g = 1 }
    else { g = 2 }
    g = g * 10
  }
  while g < n { g = g + 7 }
  return g
}

main(args: int[][]) {
  println(unparseInt(grade(70, 1)))
}
