f(a: int, b: int): int {
  c: int = a + b
  d: int = c + a
  e: int = d + b
  return e + d
}
