jam(p: int): int {
  q: int = p * p
  r: int = q * p
  s: int = r * r
  u: int = s - q
  v: int = u - p
  return v - r
}
