// Records and classes as the checker knows them, and where the course's ABI puts their fields and methods.
import { WORD_BYTES } from "../../../ir/module.ts";
import type { Signature, Type } from "../../../ir/source-type.ts";

export interface Field {
  readonly kind: "field";
  readonly name: string;
  readonly type: Type;
  readonly owner: DeclaredType;
  /** Among its owner's own fields. */
  readonly index: number;
}

export interface Method {
  readonly kind: "method";
  /** Without the receiver. */
  readonly signature: Signature;
  readonly owner: ClassType;
  /** In the dispatch vector. */
  readonly slot: number;
}

interface Declared {
  readonly name: string;
  /** Its own, in order. */
  readonly fields: Map<string, Field>;
  /** This module defines it, and so sees all its fields. */
  readonly isDefined: boolean;
  /** An interface declares it. */
  readonly isPublic: boolean;
}

export interface RecordType extends Declared {
  readonly kind: "record";
}

export interface ClassType extends Declared {
  readonly kind: "class";
  readonly superclass: ClassType | null;
  /** Its own, overrides included. */
  readonly methods: Map<string, Method>;
  /** Of its dispatch vector: for each class from the topmost down, a slot for its compiler, then its new methods. */
  slotCount: number;
}

export type DeclaredType = RecordType | ClassType;

/** The type itself, and then its superclasses from the nearest up. */
export function ancestryOf<T extends DeclaredType>(type: T): (T | ClassType)[] {
  const chain: (T | ClassType)[] = [];
  for (let at: T | ClassType | null = type; at; at = at.kind === "class" ? at.superclass : null) chain.push(at);
  return chain;
}

export function fieldNamed(type: DeclaredType, name: string): Field | undefined {
  return ancestryOf(type)
    .find(({ fields }) => fields.has(name))
    ?.fields.get(name);
}

export function methodOf(type: ClassType | null, name: string): Method | undefined {
  return type
    ? ancestryOf(type)
        .find(({ methods }) => methods.has(name))
        ?.methods.get(name)
    : undefined;
}

/** Inherited ones too, in the order of memory. */
export function allFieldsOf(type: DeclaredType): Field[] {
  return ancestryOf(type)
    .reverse()
    .flatMap(({ fields }) => [...fields.values()]);
}

/** What each slot of the dispatch vector calls; null for those that belong to a compiler. */
export function vectorOf(type: ClassType): (Method | null)[] {
  const slots = new Array<Method | null>(type.slotCount).fill(null);
  for (const { methods } of ancestryOf(type).reverse())
    for (const method of methods.values()) slots[method.slot] = method;
  return slots;
}

/** In bytes. Null if another module holds some of the fields, so that only the running program knows it. */
export function objectSize(type: DeclaredType): number | null {
  const chain = ancestryOf(type);
  if (!chain.every(({ isDefined }) => isDefined)) return null;
  return WORD_BYTES * chain.reduce((words, { fields }) => words + fields.size, type.kind === "class" ? 1 : 0);
}

/** A class's own fields come last in its objects, so each lies this many bytes before the class's size. */
export function bytesFromEnd({ owner, index }: Field): number {
  return WORD_BYTES * (owner.fields.size - index);
}

/** In bytes. Null for a field of a class whose size is not known. */
export function offsetOf(field: Field): number | null {
  if (field.owner.kind === "record") return WORD_BYTES * field.index;
  const size = objectSize(field.owner);
  return size === null ? null : size - bytesFromEnd(field);
}
