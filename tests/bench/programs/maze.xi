// Flood fill and shortest paths in a grid with walls. The size is the grid's side.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed / 256 % bound
}

rows: int
cols: int
grid: int[][]

fill(r: int, c: int, colour: int): int {
  if r < 0 | r >= rows | c < 0 | c >= cols { return 0 }
  if grid[r][c] != 0 { return 0 }
  grid[r][c] = colour
  return 1 + fill(r + 1, c, colour) + fill(r - 1, c, colour) + fill(r, c + 1, colour) + fill(r, c - 1, colour)
}

farthest(startRow: int, startCol: int): int {
  dr: int[] = {1, -1, 0, 0}
  dc: int[] = {0, 0, 1, -1}
  dist: int[rows][cols]
  queue: int[rows * cols]
  head: int = 0
  tail: int = 1
  queue[0] = startRow * cols + startCol
  dist[startRow][startCol] = 1
  far: int = 0
  while head < tail {
    r: int = queue[head] / cols
    c: int = queue[head] % cols
    head = head + 1
    far = dist[r][c]
    d: int = 0
    while d < 4 {
      nr: int = r + dr[d]
      nc: int = c + dc[d]
      if nr >= 0 & nr < rows & nc >= 0 & nc < cols & grid[nr][nc] != -1 & dist[nr][nc] == 0 {
        dist[nr][nc] = dist[r][c] + 1
        queue[tail] = nr * cols + nc
        tail = tail + 1
      }
      d = d + 1
    }
  }
  return far
}

main(args: int[][]) {
  size: int = 300
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  rows = size
  cols = size
  total: int = 0
  round: int = 0
  while round < 40 {
    fresh: int[rows][cols]
    grid = fresh
    k: int = 0
    while k < rows * cols / 4 {
      grid[random(rows)][random(cols)] = -1
      k = k + 1
    }
    total = total + farthest(rows / 2, cols / 2)
    regions: int = 0
    r: int = 0
    while r < rows {
      c: int = 0
      while c < cols {
        if fill(r, c, regions + 1) > 0 regions = regions + 1
        c = c + 1
      }
      r = r + 1
    }
    total = total + regions
    round = round + 1
  }
  println(unparseInt(total))
}
