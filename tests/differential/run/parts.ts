import { type AnyKey, type AnyProduct, merge, part, product } from "eslint-plugin-product-types/core";
import { current } from "./path.js";

export type Part = readonly [key: AnyKey, value: unknown];

/** Each product is iterated once, because the spy looks at it several times on each of many paths. */
export function partsOf(p: AnyProduct): readonly Part[] {
  const known = current.path.parts;
  const parts = known.get(p) ?? [...p];
  known.set(p, parts);
  return parts;
}

export function productOf(parts: Iterable<Part>): AnyProduct {
  return [...parts].reduce<AnyProduct>((p, [key, value]) => merge(p, part(key, value)), product());
}
