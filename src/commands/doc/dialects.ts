// What Eta, Rho and OXi add to Xi.
import { entriesIn } from "./entry.ts";

const RECORDS = entriesIn(
  "Eta and Rho",
  "rho",
  `
Eta, multiple assignment
  Xi as it is taught since 2023, in .eta files. One statement may assign to several places. All its values are computed first, and then stored from left to right.
  > x, y = y, x
  see :doc Rho, :load examples/fibonacci.eta

Rho
  Eta with records, null and break, in .rh files. An array may be null too, and starts so.
  > names: int[][] = null
  see :doc record, :load examples/nullcheck.rh

record
  Declares a type with named fields. Its name makes a new one, from a value for each field. A record is a reference: == asks whether two are the very same.
  > record Point { x, y: int }
  > p: Point = Point(3, 4)
  see :object, :doc field
`,
);

const SHARED = entriesIn(
  "Rho and OXi",
  "oxi",
  `
field, .
  A named part of a record or an object, at a fixed offset from its address. Each use checks first that the address is not null.
  > p.next.value = p.value + 1
  see :object, :doc checknull

null
  The record or object that is none, and the default of their variables. It is address 0, and using it traps with "null dereference".
  > while p != null { p = p.next }
  see :doc nullcheck

break
  Leaves the nearest while. No statement may follow it in its block.
  > while true { if a[i] == 0 break  i = i + 1 }
  see :doc while
`,
);

const CLASSES = entriesIn(
  "OXi",
  "oxi",
  `
OXi, Xi++
  Xi with classes, null and break, whose globals may start from any expression. A .xi file is OXi unless it is valid Xi.
  > origin: Point = new Point
  see :doc class, :load examples/devirtualize.xi

class, extends, method, override
  Declares a type with fields and methods. A subclass has those of its superclass too, and fits wherever that does. Its method of an inherited name overrides that one.
  > class Square extends Shape { area(): int { return side * side } }
  see :object, :doc dispatch vector

new
  Makes an object of a class, with the default in each field. There are no constructors, so a method that returns this usually follows.
  > s: Shape = new Square.init(3)
  see :doc newobject

this, receiver
  In a method, the object that it was called on, which is passed as its first argument. A field's or method's bare name means that of this.
  > init(n: int): Shape { side = n  return this }
  see :doc class

dispatch vector, vtable, virtual call, dynamic dispatch
  A table of a class's methods, to which the first word of each of its objects points. A method has the same slot in every subclass, so a call finds the right code with two loads, whatever the object's class.
  > s.area()
  see :object, :doc devirtualize
`,
);

export const DIALECT_ENTRIES = [...RECORDS, ...SHARED, ...CLASSES];
