// Linked lists in two arrays: sorted insertion, reversal and the problem of Josephus. The size is their length.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

value: int[4096]
next: int[4096]
used: int

cons(v: int, rest: int): int {
  used = used + 1
  value[used] = v
  next[used] = rest
  return used
}

insert(list: int, v: int): int {
  if list == 0 | v <= value[list] { return cons(v, list) }
  at: int = list
  while next[at] != 0 & value[next[at]] < v at = next[at]
  next[at] = cons(v, next[at])
  return list
}

reverse(list: int): int {
  previous: int = 0
  while list != 0 {
    following: int = next[list]
    next[list] = previous
    previous = list
    list = following
  }
  return previous
}

weigh(list: int): int {
  if list == 0 { return 0 }
  return (value[list] + 3 * weigh(next[list])) % 1000003
}

survivor(list: int, step: int): int {
  last: int = list
  while next[last] != 0 last = next[last]
  next[last] = list
  while next[last] != last {
    k: int = 1
    while k < step {
      last = next[last]
      k = k + 1
    }
    next[last] = next[next[last]]
  }
  return value[last]
}

main(args: int[][]) {
  size: int = 2000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  sum: int = 0
  round: int = 0
  while round < 40 {
    used = 0
    list: int = 0
    i: int = 0
    while i < size {
      list = insert(list, random(100000))
      if i % 16 == 0 sum = sum + weigh(list)
      if i % 32 == 0 list = reverse(reverse(list))
      i = i + 1
    }
    sum = sum + survivor(list, 2 + round)
    round = round + 1
  }
  println(unparseInt(sum))
}
