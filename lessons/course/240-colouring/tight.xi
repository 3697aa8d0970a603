h(a: int, b: int): int {
  c: int = b + b
  d: int = c + b
  e: int = d + c
  s: int = e + d
  t: int = s + b
  return t + a
}
