// Cars on a circular road, by Wolfram's rule 184: each moves on if the place ahead is free. The size is the number of steps.
use io
use conv

advance(road: int[], next: int[]): int {
  n: int = length(road)
  moved: int = 0
  i: int = 0
  while i < n {
    behind: int = road[(i + n - 1) % n]
    ahead: int = road[(i + 1) % n]
    next[i] = road[i] * ahead + (1 - road[i]) * behind
    moved = moved + road[i] * (1 - ahead)
    i = i + 1
  }
  return moved
}

main(args: int[][]) {
  steps: int = 30000
  if length(args) > 1 { given: int, _ = parseInt(args[1]); steps = given }
  road: int[length(args) * 1000]
  spare: int[length(road)]
  seed: int = 1
  i: int = 0
  while i < length(road) {
    seed = (seed * 1103515245 + 12345) % 2147483648
    road[i] = seed / 65536 % 2
    i = i + 1
  }
  moves: int = 0
  while steps > 0 {
    moves = moves + advance(road, spare) + advance(spare, road)
    steps = steps - 2
  }
  println(unparseInt(moves))
}
