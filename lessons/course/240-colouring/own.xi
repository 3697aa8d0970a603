own(a: int, b: int): int {
  c: int = a + b
  d: int = c + b
  e: int = d + c
  f: int = e + a
  return f + d
}
