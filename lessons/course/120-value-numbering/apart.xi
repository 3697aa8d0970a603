apart(a: int, b: int): int {
  if a < b { return a * b + 1 }
  return a * b
}
