fork(a: int, b: int): int {
  p: int = a * b
  x: int = a - b
  if a < b {
    q: int = b * a
    r: int = b - a
    x = q + r
  }
  s: int = b - a
  u: int = a - b
  return x + s * u + p
}
