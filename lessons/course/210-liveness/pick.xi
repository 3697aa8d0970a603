pick(a: int, b: int, c: int): int {
  x: int = a + 1
  if x < b {
    x = c * 2
  } else {
    x = x + b
  }
  return x + a
}
