// Transposes and adds matrices, and sums their rectangles from a table of prefix sums. The size is their side.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

transpose(m: int[][]) {
  i: int = 0
  while i < length(m) {
    j: int = i + 1
    while j < length(m) {
      t: int = m[i][j]
      m[i][j] = m[j][i]
      m[j][i] = t
      j = j + 1
    }
    i = i + 1
  }
}

add(to: int[][], from: int[][]) {
  i: int = 0
  while i < length(to) {
    j: int = 0
    while j < length(to[i]) {
      to[i][j] = to[i][j] + from[i][j]
      j = j + 1
    }
    i = i + 1
  }
}

accumulate(m: int[][], prefix: int[][], n: int) {
  i: int = 0
  while i < n {
    j: int = 0
    while j < n {
      prefix[i + 1][j + 1] = m[i][j] + prefix[i][j + 1] + prefix[i + 1][j] - prefix[i][j]
      j = j + 1
    }
    i = i + 1
  }
}

bestSquare(prefix: int[][], n: int, side: int): int {
  best: int = 0
  i: int = 0
  while i + side <= n {
    j: int = 0
    while j + side <= n {
      sum: int = prefix[i + side][j + side] - prefix[i][j + side] - prefix[i + side][j] + prefix[i][j]
      if sum > best best = sum
      j = j + 1
    }
    i = i + 1
  }
  return best
}

total(row: int[]): int {
  sum: int = 0
  i: int = 0
  while i < length(row) {
    sum = sum + row[i]
    i = i + 1
  }
  return sum
}

main(args: int[][]) {
  size: int = 250
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  m: int[size][size]
  noise: int[size][size]
  prefix: int[size + 1][size + 1]
  i: int = 0
  while i < size * size {
    noise[i / size][i % size] = random(200) - 90
    i = i + 1
  }
  answer: int = 0
  round: int = 0
  while round < 3 * size {
    add(m, noise)
    transpose(m)
    accumulate(m, prefix, size)
    answer = answer + bestSquare(prefix, size, 1 + round % 10)
    i = 0
    while i < size {
      answer = answer + total(m[i]) % 1000
      i = i + 1
    }
    round = round + 1
  }
  println(unparseInt(answer))
}
