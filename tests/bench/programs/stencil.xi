// Heat spreads over a plate, and the picture is blurred: each cell from its neighbours. The size is the plate's side.
use io
use conv

spread(from: int[][], to: int[][], n: int) {
  i: int = 1
  while i < n - 1 {
    j: int = 1
    while j < n - 1 {
      to[i][j] = (from[i - 1][j] + from[i + 1][j] + from[i][j - 1] + from[i][j + 1] + 4 * from[i][j]) / 8
      j = j + 1
    }
    i = i + 1
  }
}

blur(image: int[][], out: int[][], kernel: int[][]) {
  y: int = 1
  while y < length(image) - 1 {
    x: int = 1
    while x < length(image[y]) - 1 {
      sum: int = 0
      dy: int = -1
      while dy <= 1 {
        dx: int = -1
        while dx <= 1 {
          sum = sum + image[y + dy][x + dx] * kernel[dy + 1][dx + 1]
          dx = dx + 1
        }
        dy = dy + 1
      }
      out[y][x] = sum / 16
      x = x + 1
    }
    y = y + 1
  }
}

main(args: int[][]) {
  size: int = 200
  if length(args) > 1 { given: int, _ = parseInt(args[1]) size = given }
  a: int[size][size]
  b: int[size][size]
  i: int = 0
  while i < size {
    a[0][i] = 1000000
    b[0][i] = 1000000
    i = i + 1
  }
  step: int = 0
  while step < 6 * size {
    if step % 4 == 3 blur(a, b, {{1, 2, 1}, {2, 4, 2}, {1, 2, 1}})
    else spread(a, b, size)
    t: int[][] = a
    a = b
    b = t
    step = step + 1
  }
  sum: int = 0
  i = 0
  while i < size {
    sum = sum + a[i][size / 2]
    i = i + 1
  }
  println(unparseInt(sum))
}
