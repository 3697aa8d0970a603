last(a: int, b: int, c: int,
     d: int, e: int, f: int,
     g: int): int {
  return g
}
wide(n: int): int {
  return last(n, 2, 3, 4, 5, 6, 7)
}
