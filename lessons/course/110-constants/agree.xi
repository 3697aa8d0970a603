agree(n: int): int {
  x: int
  if n > 0 { x = 2 + 2 } else { x = 4 }
  return x
}
