// Shortest paths by Dijkstra's algorithm with a binary heap, and by Bellman and Ford's. The size is the number of nodes.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

INFINITY: int = 1000000000000

heapKey: int[]
heapNode: int[]
heapSize: int

swap(i: int, j: int) {
  key: int = heapKey[i]
  heapKey[i] = heapKey[j]
  heapKey[j] = key
  node: int = heapNode[i]
  heapNode[i] = heapNode[j]
  heapNode[j] = node
}

push(key: int, node: int) {
  i: int = heapSize
  heapSize = heapSize + 1
  heapKey[i] = key
  heapNode[i] = node
  while i > 0 & heapKey[(i - 1) / 2] > heapKey[i] {
    swap(i, (i - 1) / 2)
    i = (i - 1) / 2
  }
}

pop(): int, int {
  key: int = heapKey[0]
  node: int = heapNode[0]
  heapSize = heapSize - 1
  swap(0, heapSize)
  i: int = 0
  done: bool = false
  while !done {
    least: int = i
    left: int = 2 * i + 1
    right: int = 2 * i + 2
    if left < heapSize & heapKey[left] < heapKey[least] least = left
    if right < heapSize & heapKey[right] < heapKey[least] least = right
    if least == i done = true
    else {
      swap(i, least)
      i = least
    }
  }
  return key, node
}

unreached(n: int, source: int): int[] {
  dist: int[n]
  i: int = 0
  while i < n {
    dist[i] = INFINITY
    i = i + 1
  }
  dist[source] = 0
  return dist
}

dijkstra(next: int[][], weight: int[][], source: int): int[] {
  dist: int[] = unreached(length(next), source)
  push(0, source)
  while heapSize > 0 {
    d: int, u: int = pop()
    if d == dist[u] {
      e: int = 0
      while e < length(next[u]) {
        v: int = next[u][e]
        if d + weight[u][e] < dist[v] {
          dist[v] = d + weight[u][e]
          push(dist[v], v)
        }
        e = e + 1
      }
    }
  }
  return dist
}

// An edge is where it starts, where it ends and its weight.
bellmanFord(n: int, edges: int[][], source: int): int[] {
  dist: int[] = unreached(n, source)
  changed: bool = true
  while changed {
    changed = false
    e: int = 0
    while e < length(edges) {
      edge: int[] = edges[e]
      if dist[edge[0]] != INFINITY & dist[edge[0]] + edge[2] < dist[edge[1]] {
        dist[edge[1]] = dist[edge[0]] + edge[2]
        changed = true
      }
      e = e + 1
    }
  }
  return dist
}

main(args: int[][]) {
  size: int = 20000
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  next: int[size][]
  weight: int[size][]
  edges: int[5 * size][]
  e: int = 0
  while e < length(edges) {
    u: int = e % size
    v: int = random(size)
    w: int = 1 + random(100)
    next[u] = next[u] + {v}
    weight[u] = weight[u] + {w}
    edges[e] = {u, v, w}
    e = e + 1
  }
  keys: int[length(edges) + 1]
  nodes: int[length(edges) + 1]
  heapKey = keys
  heapNode = nodes
  sum: int = 0
  source: int = 0
  while source < 20 {
    sum = sum + dijkstra(next, weight, source)[size - 1] + bellmanFord(size, edges, source)[size - 2]
    source = source + 1
  }
  println(unparseInt(sum))
}
