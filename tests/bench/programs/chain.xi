// The cheapest order in which to multiply a chain of matrices. The size is the number of matrices.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

cheapest(dims: int[]): int {
  n: int = length(dims) - 1
  cost: int[n][n]
  split: int[n][n]
  len: int = 2
  while len <= n {
    i: int = 0
    while i <= n - len {
      j: int = i + len - 1
      cost[i][j] = 1000000000000000
      k: int = i
      while k < j {
        q: int = cost[i][k] + cost[k + 1][j] + dims[i] * dims[k + 1] * dims[j + 1]
        if q < cost[i][j] {
          cost[i][j] = q
          split[i][j] = k
        }
        k = k + 1
      }
      i = i + 1
    }
    len = len + 1
  }
  return cost[0][n - 1] + split[0][n - 1]
}

main(args: int[][]) {
  size: int = 800
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  dims: int[size + 1]
  i: int = 0
  while i <= size {
    dims[i] = 5 + random(95)
    i = i + 1
  }
  println(unparseInt(cheapest(dims)))
}
