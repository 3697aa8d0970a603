// The longest common subsequence of two strings, in a table, and read back from it. The size is their length.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

max(a: int, b: int): int {
  if a > b { return a }
  return b
}

word(n: int): int[] {
  s: int[n]
  i: int = 0
  while i < n {
    s[i] = 'a' + random(4)
    i = i + 1
  }
  return s
}

common(a: int[], b: int[], table: int[][]): int[] {
  i: int = 1
  while i <= length(a) {
    j: int = 1
    while j <= length(b) {
      if a[i - 1] == b[j - 1] table[i][j] = table[i - 1][j - 1] + 1
      else table[i][j] = max(table[i - 1][j], table[i][j - 1])
      j = j + 1
    }
    i = i + 1
  }
  result: int[] = {}
  x: int = length(a)
  y: int = length(b)
  while x > 0 & y > 0 {
    if a[x - 1] == b[y - 1] {
      result = {a[x - 1]} + result
      x = x - 1
      y = y - 1
    } else if table[x - 1][y] >= table[x][y - 1] x = x - 1
    else y = y - 1
  }
  return result
}

main(args: int[][]) {
  size: int = 1500
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  table: int[size + 1][size + 1]
  total: int = 0
  round: int = 0
  while round < 20 {
    total = total + length(common(word(size), word(size), table))
    round = round + 1
  }
  println(unparseInt(total))
}
