crowd(a: int): int {
  b: int = a * a
  c: int = b * b
  d: int = c * c
  e: int = d - c
  f: int = e - a
  return f - b
}
