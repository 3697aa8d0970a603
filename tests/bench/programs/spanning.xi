// Least spanning trees, by Prim's algorithm on a matrix and Kruskal's on sorted edges. The size is the number of nodes.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

prim(weight: int[][]): int {
  n: int = length(weight)
  inTree: bool[n]
  nearest: int[n]
  i: int = 1
  while i < n {
    nearest[i] = 1000000000
    i = i + 1
  }
  total: int = 0
  added: int = 0
  while added < n {
    u: int = -1
    v: int = 0
    while v < n {
      if !inTree[v] & (u == -1 | nearest[v] < nearest[u]) u = v
      v = v + 1
    }
    inTree[u] = true
    total = total + nearest[u]
    v = 0
    while v < n {
      if !inTree[v] & weight[u][v] < nearest[v] nearest[v] = weight[u][v]
      v = v + 1
    }
    added = added + 1
  }
  return total
}

// An edge is its weight and its two ends.
shellSort(edges: int[][]) {
  gap: int = 1
  while gap < length(edges) / 3 gap = 3 * gap + 1
  while gap > 0 {
    i: int = gap
    while i < length(edges) {
      edge: int[] = edges[i]
      j: int = i
      while j >= gap & edges[j - gap][0] > edge[0] {
        edges[j] = edges[j - gap]
        j = j - gap
      }
      edges[j] = edge
      i = i + 1
    }
    gap = gap / 3
  }
}

root(parent: int[], x: int): int {
  if parent[x] != x parent[x] = root(parent, parent[x])
  return parent[x]
}

kruskal(n: int, edges: int[][]): int {
  shellSort(edges)
  parent: int[n]
  i: int = 0
  while i < n {
    parent[i] = i
    i = i + 1
  }
  total: int = 0
  i = 0
  while i < length(edges) {
    a: int = root(parent, edges[i][1])
    b: int = root(parent, edges[i][2])
    if a != b {
      parent[a] = b
      total = total + edges[i][0]
    }
    i = i + 1
  }
  return total
}

main(args: int[][]) {
  size: int = 400
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  weight: int[size][size]
  sum: int = 0
  round: int = 0
  while round < 100 {
    edges: int[8 * size][]
    i: int = 0
    while i < size {
      j: int = 0
      while j < i {
        weight[i][j] = 1 + random(10000)
        weight[j][i] = weight[i][j]
        j = j + 1
      }
      i = i + 1
    }
    i = 0
    while i < length(edges) {
      a: int = i % size
      b: int = random(size)
      edges[i] = {weight[a][b], a, b}
      i = i + 1
    }
    sum = sum + prim(weight) + kruskal(size, edges)
    round = round + 1
  }
  println(unparseInt(sum))
}
