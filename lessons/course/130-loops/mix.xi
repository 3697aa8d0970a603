mix(a: int, b: int): int {
  s: int = 0
  while s < 99 {
    p: int = a + b
    q: int = s * p
    r: int = p * p
    u: int = r % a
    v: int = u + 1
    s = q + v
  }
  return s
}
