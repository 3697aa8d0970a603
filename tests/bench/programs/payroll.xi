// Adds up wages day by day: Sundays pay double, and each thirtieth day settles the month. The size is the number of workers.
use io
use conv

wages(hours: int[], rate: int): int {
  paid: int = 0
  owed: int = 0
  dayOfMonth: int = 0
  day: int = 0
  while day < length(hours) {
    worked: int = hours[day]
    if day % 7 == 6 { worked = worked * 2 }
    owed = owed + worked * rate
    dayOfMonth = dayOfMonth + 1
    if dayOfMonth == 30 {
      paid = paid + owed
      owed = 0
      dayOfMonth = 0
    }
    day = day + 1
  }
  return paid
}

main(args: int[][]) {
  workers: int = 40000
  if length(args) > 1 { given: int, _ = parseInt(args[1]); workers = given }
  hours: int[3650]
  seed: int = 1
  day: int = 0
  while day < length(hours) {
    seed = (seed * 1103515245 + 12345) % 2147483648
    hours[day] = seed / 65536 % 10
    day = day + 1
  }
  total: int = 0
  worker: int = 0
  while worker < workers {
    total = total + wages(hours, 12 + worker % 9)
    worker = worker + 1
  }
  println(unparseInt(total))
}
