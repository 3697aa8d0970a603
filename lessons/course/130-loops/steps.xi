steps(): int {
  s: int = 0
  i: int = 2
  while i < 10 {
    k: int = i * 7
    s = s + k
    i = i + 1
  }
  return s
}
