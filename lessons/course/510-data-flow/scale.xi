scale(a: int, b: int): int {
  x: int = a * b
  y: int = a + 1
  if x > 9 {
    b = a - 2
  }
  while y < 50 {
    y = y + x
  }
  return a + 1
}
