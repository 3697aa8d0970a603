arms(a: int, b: int): int {
  x: int = a + b
  if a < b {
    y: int = a + b
    x = y * b
    p: int = a * b
  }
  q: int = a * b
  return x + q
}
