fare(n: int): int {
  zone: int = 2
  r: int = zone * 3
  if r > 9 {
    r = r - 1
  }
  return r * n
}
