// Making change: the fewest coins, the number of ways, and the sums that a set can reach. The size is the amount.
use io
use conv

MOD: int = 1000000007

fewest(coins: int[], amount: int): int {
  best: int[amount + 1]
  a: int = 1
  while a <= amount {
    best[a] = amount + 1
    c: int = 0
    while c < length(coins) {
      if coins[c] <= a & best[a - coins[c]] + 1 < best[a] best[a] = best[a - coins[c]] + 1
      c = c + 1
    }
    a = a + 1
  }
  return best[amount]
}

ways(coins: int[], amount: int): int {
  count: int[amount + 1]
  count[0] = 1
  c: int = 0
  while c < length(coins) {
    a: int = coins[c]
    while a <= amount {
      count[a] = (count[a] + count[a - coins[c]]) % MOD
      a = a + 1
    }
    c = c + 1
  }
  return count[amount]
}

reachable(coins: int[], amount: int): int {
  can: bool[amount + 1]
  can[0] = true
  c: int = 0
  while c < length(coins) {
    a: int = amount
    while a >= coins[c] {
      can[a] = can[a] | can[a - coins[c]]
      a = a - 1
    }
    c = c + 1
  }
  total: int = 0
  i: int = 0
  while i <= amount {
    if can[i] total = total + 1
    i = i + 1
  }
  return total
}

main(args: int[][]) {
  size: int = 30000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  coins: int[] = {1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000}
  sum: int = 0
  round: int = 0
  while round < 150 {
    sum = sum + fewest(coins, size + round) + ways(coins, size + round) + reachable(coins, size + round)
    round = round + 1
  }
  println(unparseInt(sum))
}
