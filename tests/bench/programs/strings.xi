// Builds lines by joining, and searches them as Knuth, Morris and Pratt do. The size is the number of lines.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

sentence(words: int[][]): int[] {
  text: int[] = ""
  while length(text) < 150 text = text + words[random(length(words))] + " " + unparseInt(random(20))
  return text
}

borders(pattern: int[]): int[] {
  border: int[length(pattern) + 1]
  border[0] = -1
  i: int = 0
  while i < length(pattern) {
    k: int = border[i]
    while k >= 0 & pattern[k] != pattern[i] k = border[k]
    i = i + 1
    border[i] = k + 1
  }
  return border
}

occurrences(text: int[], pattern: int[]): int {
  border: int[] = borders(pattern)
  count: int = 0
  k: int = 0
  i: int = 0
  while i < length(text) {
    while k >= 0 & (k == length(pattern) | pattern[k] != text[i]) k = border[k]
    k = k + 1
    if k == length(pattern) count = count + 1
    i = i + 1
  }
  return count
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  words: int[][] = {"banana", "bandana", "cabana", "ananas", "nab", "an"}
  count: int = 0
  while size > 0 {
    text: int[] = sentence(words)
    k: int = 0
    while k < length(words) {
      count = count + occurrences(text, words[k] + " 1")
      k = k + 1
    }
    size = size - 1
  }
  println(unparseInt(count))
}
