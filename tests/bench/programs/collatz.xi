// The longest Collatz chain: arithmetic with no memory. The size is the last start to try.
use io
use conv

chain(n: int): int {
  steps: int = 0
  while n != 1 {
    if n % 2 == 0 n = n / 2 else n = 3 * n + 1
    steps = steps + 1
  }
  return steps
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  longest: int = 0
  winner: int = 1
  while size > 0 {
    steps: int = chain(size)
    if steps > longest {
      longest = steps
      winner = size
    }
    size = size - 1
  }
  println(unparseInt(winner) + " " + unparseInt(longest))
}
