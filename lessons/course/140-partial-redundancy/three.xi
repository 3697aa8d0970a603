three(a: int, b: int): int {
  if a < 0 { return 0 }
  x: int = b
  if a < b { x = a - b }
  y: int = a - b
  return x * y
}
