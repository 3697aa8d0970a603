fresh(a: int[]): int {
  b: int[1]
  x: int = a[0]
  b[0] = 7
  y: int = a[0]
  return x + y
}
