// Breadth-first search and union-find on a sparse graph. The size is the number of searches.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

search(edges: int[][], start: int): int {
  seen: bool[length(edges)]
  depth: int[length(edges)]
  queue: int[length(edges)]
  queue[0] = start
  seen[start] = true
  head: int = 0
  tail: int = 1
  total: int = 0
  while head < tail {
    node: int = queue[head]
    total = total + depth[node]
    k: int = 0
    while k < length(edges[node]) {
      next: int = edges[node][k]
      if !seen[next] {
        seen[next] = true
        depth[next] = depth[node] + 1
        queue[tail] = next
        tail = tail + 1
      }
      k = k + 1
    }
    head = head + 1
  }
  return total
}

find(parent: int[], node: int): int {
  if parent[node] != node parent[node] = find(parent, parent[node])
  return parent[node]
}

// Counts the components, with one edge from each node.
components(edges: int[][], choice: int): int {
  count: int = length(edges)
  parent: int[count]
  node: int = 0
  while node < length(edges) {
    parent[node] = node
    node = node + 1
  }
  while node > 0 {
    node = node - 1
    a: int = find(parent, node)
    b: int = find(parent, edges[node][choice % length(edges[node])])
    if a != b {
      parent[a] = b
      count = count - 1
    }
  }
  return count
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  edges: int[2000][]
  i: int = 0
  while i < length(edges) {
    edges[i] = {random(length(edges))}
    while random(4) > 0 edges[i] = edges[i] + {random(length(edges))}
    i = i + 1
  }
  sum: int = 0
  while size > 0 {
    sum = sum * 3 + search(edges, random(length(edges))) + components(edges, size)
    size = size - 1
  }
  println(unparseInt(sum))
}
