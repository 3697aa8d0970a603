poly(a: int, b: int): int {
  c: int = a * b
  d: int = c + a
  e: int = d * d
  return e - c
}
