flag(n: int): int {
  a: int = 3
  b: int = 0
  while b < n {
    if a != 3 { a = n }
    b = b + a
  }
  return a * 2
}
