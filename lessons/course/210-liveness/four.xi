four(a: int, b: int, n: int): int {
  s: int = 0
  while s < n { s = s + a }
  return s + b
}
