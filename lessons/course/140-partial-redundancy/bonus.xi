bonus(a: int, b: int): int {
  x: int = 0
  if a < b {
    x = a * b
  } else {
    x = a + 1
  }
  y: int = a * b
  return x + y
}
