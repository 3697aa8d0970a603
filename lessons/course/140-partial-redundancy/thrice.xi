thrice(a: int, b: int, c: int): int {
  x: int = 0
  if a < b { x = a * b }
  if c < 0 { return x + a * b }
  return x - a * b
}
