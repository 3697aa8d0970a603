// The longest palindrome within a string, the fewest cuts into palindromes, and the longest rise. The size is its length.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

longestPalindrome(s: int[]): int {
  n: int = length(s)
  best: int[n][n]
  i: int = n - 1
  while i >= 0 {
    best[i][i] = 1
    j: int = i + 1
    while j < n {
      if s[i] == s[j] best[i][j] = best[i + 1][j - 1] + 2
      else if best[i + 1][j] > best[i][j - 1] best[i][j] = best[i + 1][j]
      else best[i][j] = best[i][j - 1]
      j = j + 1
    }
    i = i - 1
  }
  return best[0][n - 1]
}

fewestCuts(s: int[]): int {
  n: int = length(s)
  reads: bool[n][n]
  cuts: int[n]
  last: int = 0
  while last < n {
    cuts[last] = last
    first: int = 0
    while first <= last {
      if s[first] == s[last] & (last - first < 2 | reads[last - 1][first + 1]) {
        reads[last][first] = true
        if first == 0 cuts[last] = 0
        else if cuts[first - 1] + 1 < cuts[last] cuts[last] = cuts[first - 1] + 1
      }
      first = first + 1
    }
    last = last + 1
  }
  return cuts[n - 1]
}

longestRise(s: int[]): int {
  ending: int[length(s)]
  most: int = 0
  i: int = 0
  while i < length(s) {
    ending[i] = 1
    j: int = 0
    while j < i {
      if s[j] <= s[i] & ending[j] + 1 > ending[i] ending[i] = ending[j] + 1
      j = j + 1
    }
    if ending[i] > most most = ending[i]
    i = i + 1
  }
  return most
}

main(args: int[][]) {
  size: int = 1200
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  s: int[size]
  sum: int = 0
  round: int = 0
  while round < 25 {
    i: int = 0
    while i < size {
      s[i] = 'a' + random(26)
      i = i + 1
    }
    sum = sum + longestPalindrome(s) + fewestCuts(s) + longestRise(s)
    round = round + 1
  }
  println(unparseInt(sum))
}
