g: int
h: int
tally(n: int): int {
  x: int = g
  h = n
  y: int = g
  if n > 0 { g = 5 }
  z: int = g
  return x + y + z
}
