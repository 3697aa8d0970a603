poly(a: int): int {
  b: int = a * a
  c: int = a - b
  d: int = b * c
  e: int = d * d
  f: int = e - d
  return f * a
}
