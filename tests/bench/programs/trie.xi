// Counts words in a trie, and the words that start with a prefix. The size is the number of words.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

child: int[][]
ends: int[]
nodeCount: int = 1

randomWord(): int[] {
  word: int[2 + random(5)]
  i: int = 0
  while i < length(word) {
    word[i] = 'a' + random(3) * random(4)
    i = i + 1
  }
  return word
}

add(word: int[]) {
  node: int = 0
  i: int = 0
  while i < length(word) {
    letter: int = word[i] - 'a'
    if length(child[node]) == 0 {
      fresh: int[26]
      child[node] = fresh
    }
    if child[node][letter] == 0 {
      child[node][letter] = nodeCount
      nodeCount = nodeCount + 1
    }
    node = child[node][letter]
    i = i + 1
  }
  ends[node] = ends[node] + 1
}

find(word: int[]): int, bool {
  node: int = 0
  i: int = 0
  while i < length(word) {
    if length(child[node]) == 0 | child[node][word[i] - 'a'] == 0 { return 0, false }
    node = child[node][word[i] - 'a']
    i = i + 1
  }
  return node, true
}

below(node: int): int {
  count: int = ends[node]
  letter: int = 0
  while letter < length(child[node]) {
    if child[node][letter] != 0 count = count + below(child[node][letter])
    letter = letter + 1
  }
  return count
}

main(args: int[][]) {
  size: int = 400000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  rows: int[6 * size + 1][]
  counts: int[6 * size + 1]
  child = rows
  ends = counts
  sum: int = 0
  i: int = 0
  while i < size {
    add(randomWord())
    node: int, found: bool = find(randomWord() + randomWord())
    if found sum = sum + below(node)
    i = i + 1
  }
  println(unparseInt(sum + below(0)))
}
