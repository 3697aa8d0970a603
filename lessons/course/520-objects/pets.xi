class Pet {
  age: int
  food(): int { return 1 }
  legs(): int { return 4 }
}
class Bird extends Pet {
  legs(): int { return 2 }
  song(): int { return 1 }
}
class Owl extends Bird {
  food(): int { return 3 }
}
class Dog extends Pet {
  food(): int { return 9 }
}
main(args: int[][]) {}
