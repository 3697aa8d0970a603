mix(a: int, b: int): int {
  x: int = a + b
  while x < 99 {
    x = b * 2
    if a > 0 {
      a = a - 1
      x = a + b
    }
  }
  return x
}
