five(a: int): int {
  b: int = a * a
  c: int = b * b
  d: int = c * c
  e: int = d * d
  return (((e - d) - c) - b) - a
}
