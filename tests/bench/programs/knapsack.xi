// The knapsack problem, by dynamic programming in one array. The size is the number of items.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

max(a: int, b: int): int {
  if a > b { return a }
  return b
}

offer(best: int[], weight: int, worth: int) {
  room: int = length(best) - 1
  while room >= weight {
    best[room] = max(best[room], best[room - weight] + worth)
    room = room - 1
  }
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  best: int[4 * size + 100]
  while size > 0 {
    offer(best, 1 + random(60), random(1000))
    size = size - 1
  }
  println(unparseInt(best[length(best) - 1]))
}
