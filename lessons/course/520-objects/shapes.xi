class Shape {
  x, y: int
  area(): int { return 0 }
  left(): int { return x }
}
class Box extends Shape {
  w, h: int
  area(): int { return w*h }
  wide(): int { return w }
}
class Tile extends Box {
  hue: int
  left(): int { return 0 }
}
size(s: Shape): int {
  return s.area()
}
both(b: Box): int {
  return b.area()
}
main(args: int[][]) {
  t: Tile = new Tile
  n: int = size(t) + both(t)
}
