import * as core from "eslint-plugin-product-types/core";
import { type Part, partsOf, productOf } from "./parts.js";
import { current } from "./path.js";
import { samplesOf } from "./samples.js";
import { isContainer } from "./usage.js";

export type Operation = (...args: any[]) => any;

/** The parts that the arguments of `add` were meant to be. A plain object is left out, and a key gets the next value. */
export function partsIn(items: readonly any[]): Part[] {
  if (items.length === 0) return [];
  const [item, ...rest] = items;
  if (isContainer(item)) return [...partsOf(item), ...partsIn(rest)];
  if (Object.getPrototypeOf(item) === Object.prototype && "retries" in item) return partsIn(rest);
  try {
    return [...(core.product as Operation)(item), ...partsIn(rest)];
  } catch {
    return [[item, rest[0]], ...partsIn(rest.slice(1))];
  }
}

/** The keys that a call looks up. */
export function keysAskedBy(name: string, [, ...rest]: readonly any[]): core.AnyKey[] {
  if (name === "toRecord") return Object.values(rest[0]);
  if (name === "override") return partsOf(rest[0]).map(([key]) => key);
  if (name === "pick" || name === "hasAll") return rest;
  return /^(?:read|update|set|replace|remove|has)(?:IfPresent)?$/.test(name) ? [rest[0]] : [];
}

/** A product in which each of these keys finds a part. One that is supplied can make the key of its base class ambiguous. */
function supplied(p: core.AnyProduct, keys: readonly core.AnyKey[]): core.AnyProduct {
  const missing = keys.filter((key) => !core.has(p, key)).map((key): Part => [key, samplesOf(key)[0]]);
  for (const part of missing.flat()) current.path.supplied.add(part);
  return missing.length > 0 ? supplied(productOf(new Map([...p, ...missing])), keys) : productOf(p);
}

/**
 * The result of a call of the core that throws, had its fault been put right: a second part replaces the first, and a
 * part that no key finds is supplied. With it, a run gets to the code behind the fault.
 */
export function repair(name: string, args: readonly any[]): unknown {
  const [subject, ...rest] = args;
  if (name === "fromRecord")
    return productOf(new Map(Object.entries<core.AnyKey>(rest[0]).map(([field, key]) => [key, subject[field]])));
  // An update without its key may have been meant for any part.
  if (name === "update" && rest.length < 2) return subject;
  const keys = keysAskedBy(name, args);
  if (keys.length === 0) return productOf(new Map(partsIn(args)));
  const { path } = current;
  const call = core[name as keyof typeof core] as Operation;
  const result = call(supplied(subject, keys), ...rest);
  if (!/^(?:update|set|replace|override)/.test(name)) return result;
  // The fault may be the missing part or the write that asks for it, so the runs go on both ways.
  path.skipsFaultyWrites ??= path.choose(2) === 1;
  return path.skipsFaultyWrites ? subject : result;
}
