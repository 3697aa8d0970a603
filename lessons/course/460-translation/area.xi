area(w: int, h: int): int {
  s: int = w * h + 1
  s = s - w * 2
  h = (s + w) / 4
  return h
}
