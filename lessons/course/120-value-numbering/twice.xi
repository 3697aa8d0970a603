twice(a: int, b: int): int {
  x: int = a + b
  c: int = a
  y: int = b + c
  p: int = x * a
  q: int = y * c
  return p - q
}
