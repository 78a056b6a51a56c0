import type { ClassKey } from "./types.js";

// This module may load under a fake clock, which either shares the prototype of the real `Date` or extends it.
const aboveDate = Object.getPrototypeOf(Date.prototype) as Partial<Date>;
const RealDate: ClassKey = (aboveDate.getTime ? aboveDate : Date.prototype).constructor;

export function isClass(value: unknown): value is ClassKey {
  return typeof value === "function" && value.prototype !== undefined;
}

/**
 * Whether `value` is an instance of `Class`. Unlike `instanceof`, it takes primitives, sees through realms and fake
 * clocks, and ignores `Symbol.hasInstance`.
 */
export function isInstance(value: unknown, Class: ClassKey): boolean {
  return inherits(value, (prototype) => prototype === localClass(Class).prototype);
}

/** Whether a prototype above `value` matches, or that of the built-in which it stands in for. */
export function inherits(value: unknown, matches: (prototype: unknown) => boolean): boolean {
  if (value == null) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  const Class = prototype?.constructor;
  return matches(prototype) || (isClass(Class) && matches(localClass(Class).prototype)) || inherits(prototype, matches);
}

/**
 * The built-in of this realm that `Class` stands in for, as a fake clock or from another realm. Else `Class` itself.
 */
export function localClass(Class: ClassKey): ClassKey {
  if (Class.prototype === Date.prototype) return RealDate;
  // A date can outlive its fake clock. The common fakes pose as the real one with a `toString` of their own, which a
  // user's subclass only inherits.
  const poses = (Class.prototype as Partial<Date> | null)?.getTime && Object.hasOwn(Class, "toString");
  // Any other class of this realm stands for itself, even a native addon's that has the name of a built-in.
  if (!poses && Class instanceof Object) return Class;
  const source = poses ? String(Class) : Object.toString.call(Class);
  const local = source === String(RealDate) ? RealDate : (globalThis as Record<string, unknown>)[Class.name];
  return source.includes("[native code]") && source === String(local) ? (local as ClassKey) : Class;
}
