guarded(a: int, b: int, n: int): int {
  s: int = 0
  while s < n {
    if b != 0 { s = s + a / b }
    s = s + 1
  }
  return s
}
