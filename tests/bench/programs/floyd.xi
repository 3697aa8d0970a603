// All shortest paths, by Floyd and Warshall: three loops over rows. The size is the number of nodes.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

shorten(cost: int[][]) {
  n: int = length(cost)
  k: int = 0
  while k < n {
    i: int = 0
    while i < n {
      j: int = 0
      while j < n {
        through: int = cost[i][k] + cost[k][j]
        if through < cost[i][j] cost[i][j] = through
        j = j + 1
      }
      i = i + 1
    }
    k = k + 1
  }
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  cost: int[size][size]
  i: int = 0
  while i < size * size {
    cost[i / size][i % size] = 1 + random(100000)
    i = i + 1
  }
  shorten(cost)
  sum: int = 0
  while i > 0 {
    i = i - 1
    sum = sum + cost[i / size][i % size]
  }
  println(unparseInt(sum))
}
