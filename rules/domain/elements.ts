// What is known of the elements of a list.

import type TS from "typescript";
import { AbstractObject, type Argument, asArgument, type Elements, FRESH, type Value } from "./values.js";

export function makeList(node: TS.Node | undefined, elements: Elements, allocation?: TS.Node): AbstractObject {
  const list = new AbstractObject("list", node, { ...FRESH, elements });
  list.allocation = allocation;
  return list;
}

export function exactly(known: readonly Argument[]): Elements {
  return { known, more: [], isOpen: false };
}

/** `[key, value]` */
export function pairOf(key: Value, value: Value): AbstractObject {
  return makeList(undefined, exactly([asArgument(key), asArgument(value)]));
}

/** Whether a list's length, and each of its elements, is known. */
export function isFullyKnown(elements: Elements | undefined): elements is Elements & { readonly isOpen: false } {
  return elements !== undefined && !elements.isOpen && elements.more.length === 0;
}

export function allElementsOf({ known, more }: Elements): Value[] {
  return [...known.map(({ value }) => value), ...more];
}
