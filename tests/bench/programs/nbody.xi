// Bodies under gravity, in fixed point: multiplication, division and square roots. The size is the number of steps.
use io
use conv

seed: int = 1

// A number from 0 up to, but not including, `bound`.
random(bound: int): int {
  seed = seed * 6364136223846793005 + 1442695040888963407
  return ((seed *>> 2147483648) + 1073741824) % bound
}

root(n: int): int {
  guess: int = 1048576
  next: int = (guess + n / guess) / 2
  while next < guess {
    guess = next
    next = (guess + n / guess) / 2
  }
  return guess
}

// A body is its position, its velocity and its mass.
attract(a: int[], b: int[]) {
  dx: int = b[0] - a[0]
  dy: int = b[1] - a[1]
  square: int = dx * dx + dy * dy + 1000000
  cube: int = square * root(square) / 65536
  a[2] = a[2] + dx * b[4] * 1024 / cube
  a[3] = a[3] + dy * b[4] * 1024 / cube
  b[2] = b[2] - dx * a[4] * 1024 / cube
  b[3] = b[3] - dy * a[4] * 1024 / cube
}

advance(bodies: int[][]) {
  i: int = 0
  while i < length(bodies) {
    body: int[] = bodies[i]
    j: int = i + 1
    while j < length(bodies) {
      attract(body, bodies[j])
      j = j + 1
    }
    body[0] = (body[0] + body[2] / 16) % 262144
    body[1] = (body[1] + body[3] / 16) % 262144
    i = i + 1
  }
}

main(args: int[][]) {
  size: int, _ = parseInt(args[1])
  bodies: int[8][]
  i: int = 0
  while i < length(bodies) {
    bodies[i] = {random(200000), random(200000), 0, 0, 1000 + random(9000)}
    i = i + 1
  }
  while size > 0 {
    advance(bodies)
    size = size - 1
  }
  println(unparseInt(bodies[0][0]) + " " + unparseInt(bodies[7][1]))
}
