g: int
h: int
bump() { h = h + 1 }
reset(n: int) { g = n }
pair(): int {
  x: int = h
  y: int = g
  bump()
  u: int = h
  v: int = g
  return x * y + u * v
}
