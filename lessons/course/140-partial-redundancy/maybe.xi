maybe(a: int, b: int, c: int): int {
  x: int = c
  if a < b { x = a * b }
  if c < 9 { x = x + a * b }
  return x
}
