f(x: int): int {
  if x < 0 { x = 0 - x }
  while x > 9 { x = x - 9 }
  return x
}
