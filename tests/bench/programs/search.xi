// Finds words in a text: naively, as Horspool does, and as Rabin and Karp do. The size is the text's length.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

matchesAt(text: int[], pattern: int[], at: int): bool {
  j: int = 0
  while j < length(pattern) {
    if text[at + j] != pattern[j] { return false }
    j = j + 1
  }
  return true
}

naive(text: int[], pattern: int[]): int {
  count: int = 0
  i: int = 0
  while i + length(pattern) <= length(text) {
    if matchesAt(text, pattern, i) count = count + 1
    i = i + 1
  }
  return count
}

horspool(text: int[], pattern: int[]): int {
  m: int = length(pattern)
  shift: int[128]
  i: int = 0
  while i < 128 {
    shift[i] = m
    i = i + 1
  }
  i = 0
  while i < m - 1 {
    shift[pattern[i]] = m - 1 - i
    i = i + 1
  }
  count: int = 0
  at: int = 0
  while at <= length(text) - m {
    j: int = m - 1
    while j >= 0 & text[at + j] == pattern[j] j = j - 1
    if j < 0 count = count + 1
    at = at + shift[text[at + m - 1]]
  }
  return count
}

rabinKarp(text: int[], pattern: int[]): int {
  prime: int = 1000003
  m: int = length(pattern)
  wanted: int = 0
  hash: int = 0
  power: int = 1
  i: int = 0
  while i < m {
    wanted = (wanted * 256 + pattern[i]) % prime
    hash = (hash * 256 + text[i]) % prime
    if i > 0 power = power * 256 % prime
    i = i + 1
  }
  count: int = 0
  i = 0
  while i <= length(text) - m {
    if hash == wanted & matchesAt(text, pattern, i) count = count + 1
    if i < length(text) - m {
      hash = ((hash - text[i] * power) * 256 + text[i + m]) % prime
      if hash < 0 hash = hash + prime
    }
    i = i + 1
  }
  return count
}

main(args: int[][]) {
  size: int = 100000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  text: int[size]
  i: int = 0
  while i < size {
    text[i] = 'a' + random(20)
    i = i + 1
  }
  total: int = 0
  round: int = 0
  while round < 400 {
    pattern: int[3 + round % 6]
    from: int = random(size - 10)
    i = 0
    while i < length(pattern) {
      pattern[i] = text[from + i]
      i = i + 1
    }
    total = total + naive(text, pattern) + horspool(text, pattern)
    if round % 4 == 0 total = total + rabinKarp(text, pattern)
    round = round + 1
  }
  println(unparseInt(total))
}
