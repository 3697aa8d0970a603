f(x: int, y: int): int {
  if y > 0 {
    if y > 9 { x = 1 }
  }
  return x
}
