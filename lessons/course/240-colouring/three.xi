f(a: int, b: int, c: int): int {
  d: int = a * b
  return d * c * a * b
}
