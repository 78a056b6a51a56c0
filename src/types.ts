// The members whose names start with `~` exist only in types. They are strings, not unique symbols, so that the types
// of two copies of this package fit each other.
//
// A user's declaration file may have to name any type that this file exports, so the entry point exports them all. The
// compiler writes the others out in full, which it cannot do for an interface or a recursive alias.

/** Declared as a class because a spread drops a class's methods, so `{ ...p }` does not compile as a product. */
declare abstract class IterableParts {
  /** Yields each part as `[key, value]`, in insertion order. */
  [Symbol.iterator](): IterableIterator<[key: AnyKey, value: unknown]>;
}

/** Any product, whatever its parts. */
export interface AnyProduct extends IterableParts {
  readonly "~product-types/product": true;
}

/** A product with the part `A`, and perhaps others: `Has<User>`, `Has<number>`, `Has<typeof Host>`. */
export interface Has<in out A> extends AnyProduct {
  readonly "~product-types/has": Holds<A>;
}

/**
 * In an intersection of `Has` types, these signatures become overloads. The compiler explains a missing part by the
 * first overload. That is `NoPart`, so the error names the part that is wanted and blames none that is there.
 */
export interface Holds<in out A> extends NoPart, Identity<A> {}

// The parameter takes every part but `unknown`, or any product would be a `Has<unknown>`. Declaring a method makes it
// bivariant, so that the `Has` of an earlier release, which lacks this signature, still fits.
type NoPart = { method(part: object | string | number | boolean | bigint | symbol): unknown }["method"];

type Identity<A> = (part: A) => A;

/** A product with all of the listed parts: `Product<[A, B]>` is `Has<A> & Has<B>`. */
export type Product<Parts extends readonly unknown[]> = Intersect<{ [I in keyof Parts]: Has<Parts[I]> }>;

/** Any named key. */
export interface NamedKey {
  readonly name: string;
  readonly "~product-types/key": unknown;
}

/** A named key, made by `key(name).of<A>()`. It holds a value of type `A`. */
export interface Key<in out Name extends string, in out A> {
  /** The name that messages and printed products show. Keys are compared by identity, never by name. */
  readonly name: Name;
  readonly "~product-types/key": (value: A) => A;
}

/** A class, or a primitive's constructor. Only `Function` also admits classes with private constructors. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
export type ClassKey = Function & { readonly prototype: unknown };

/** Any key: a class, `Number`, `String`, `Boolean`, `BigInt`, `Symbol`, or a named key. */
export type AnyKey = ClassKey | NamedKey;

/** The value that the key `K` holds: `ValueOf<typeof User>` is `User`, and `ValueOf<typeof Host>` is `string`. */
export type ValueOf<K> = K extends { readonly "~product-types/key": (value: never) => infer A } ? A : InstanceOf<K>;

/** What goes in `Has<…>` for the key `K`: a named key itself, or else the value that it holds. */
// Rebuilding the key keeps `K` out of the branches, where the compiler would infer it from the product.
export type PartOf<K> = K extends {
  readonly name: infer Name extends string;
  readonly "~product-types/key": (value: never) => infer A;
}
  ? Key<Name, A>
  : InstanceOf<K>;

/**
 * The keys of the parts that `P` lists, as `keyof` gives the keys of an object.
 *
 * @example
 * const select = <K extends KeyOf<App>>(key: K): ValueOf<K> => read(app, key);
 */
export type KeyOf<P> = KeyFor<PartsOf<P>> & KeyIn<P>;

/** Marks a key type as that of a part of `P`. Every key fits it, and none has the member. */
export interface KeyIn<P> {
  readonly "~product-types/in"?: (p: P) => void;
}

/** `P` where `K` extends `KeyOf<P>`, or else `never`. */
// The compiler assigns nothing to a conditional type of a generic `K`, but it resolves an index by the constraint.
type ProductOf<K> = (K extends KeyIn<infer P> ? ("~product-types/in" extends keyof K ? [P] : [never]) : [never])[0];

/**
 * The union of the parts that `P` lists, in each member if it is a union. Inference sees only the last overload of
 * `Holds`, so each step puts those that it has seen in front, which makes another one the last.
 */
export type PartsOf<P, Member = P, Seen = unknown, Result = never> = Member extends {
  readonly "~product-types/has": infer Overloads;
}
  ? Seen extends Overloads
    ? Result
    : Seen & Overloads extends (part: infer Part) => infer A
      ? PartsOf<P, Member, Seen & ((part: Part) => A), [P] extends [Has<A>] ? Result | A : Result>
      : Result
  : never;

/** The key of the part `A`. */
type KeyFor<A> = A extends NamedKey
  ? A
  : A extends number
    ? NumberConstructor
    : A extends string
      ? StringConstructor
      : A extends boolean
        ? BooleanConstructor
        : A extends bigint
          ? BigIntConstructor
          : A extends symbol
            ? SymbolConstructor
            : ClassOf<A>;

/** A class whose instances are of type `A`, whatever its constructor. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- a construct signature refuses private ones
export interface ClassOf<A> extends Function {
  readonly prototype: A;
}

// The construct signature comes before `prototype`, whose type arguments are always `any`.
type InstanceOf<K> = K extends NumberConstructor
  ? number
  : K extends StringConstructor
    ? string
    : K extends BooleanConstructor
      ? boolean
      : K extends BigIntConstructor
        ? bigint
        : K extends SymbolConstructor
          ? symbol
          : K extends abstract new (...args: never) => infer Instance
            ? Instance
            : K extends { readonly prototype: infer Instance }
              ? IfAny<Instance, unknown, Instance>
              : never;

type IfAny<T, Then, Else> = 0 extends 1 & T ? Then : Else;

/**
 * The intersection of a tuple's elements. Those that may be missing (optional ones, and a rest) promise no part. Each
 * step copies the remaining tuple, so taking four at a time makes a large product several times cheaper to check.
 */
export type Intersect<Members, Result = unknown> = Members extends readonly [
  infer A,
  infer B,
  infer C,
  infer D,
  ...infer Rest,
]
  ? Intersect<Rest, Result & A & B & C & D>
  : Members extends readonly [infer First, ...infer Rest]
    ? Intersect<Rest, Result & First>
    : Members extends readonly [...infer Rest, infer Last]
      ? Intersect<Rest, Result & Last>
      : OrEmpty<Result>;

type OrEmpty<P> = unknown extends P ? AnyProduct : P;

type Widen<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends bigint
        ? bigint
        : T extends symbol
          ? symbol
          : T;

type AsProduct<Item> = Item extends AnyProduct ? Item : Has<Widen<Item>>;

/** The product that bare values and products make together. A value of unknown type promises no part. */
export type Flatten<Items extends readonly unknown[]> = Intersect<{
  [I in keyof Items]: unknown extends Items[I] ? unknown : AsProduct<Items[I]>;
}>;

/** The product with one part for each of the keys. */
export type Picked<Keys extends readonly unknown[]> = Intersect<{ [I in keyof Keys]: Has<PartOf<Keys[I]>> }>;

/** `P` without the part `A`. The compiler matches by shape, so a part with the same shape as `A` goes too. */
// For a generic `P` the compiler takes both branches of `OrEmpty`, and so would forget what the constraint lists.
export type Without<P, A> = P extends Has<A> & infer Rest
  ? Rest extends AnyProduct
    ? Rest
    : OrEmpty<Rest>
  : AnyProduct;

/**
 * What a lookup of `K` asks of a product: the part, or nothing if `K` is `AnyKey` and so names no part. Where `K`
 * extends `KeyOf<P>`, a `P` will do.
 */
// A union, because a conditional type alone would hide `Has` from code that is generic in `K`.
export type Needs<K> = Has<PartOf<K>> | (AnyKey extends NoInfer<K> ? AnyProduct : never) | ProductOf<NoInfer<K>>;

/** What a lookup of each of the keys asks of a product. */
export type NeedsAll<Keys extends readonly unknown[]> = Intersect<{ [I in keyof Keys]: Needs<Keys[I]> }>;

/** An object with a key under each name. A symbol is no name, because it cannot be saved. */
export type KeysByName<Keys> = object & Record<keyof Keys, AnyKey> & Record<keyof Keys & symbol, never>;

/** The record with each key's value under its name. */
export type ValuesByName<Keys> = { -readonly [Name in keyof Keys]: ValueOf<Keys[Name]> };

/** The product with one part for each key in an object. */
export type PickedByName<Keys> = IntersectValues<{ [Name in keyof Keys]: Has<PartOf<Keys[Name]>> }>;

/** What a lookup of each key in an object asks of a product. */
export type NeedsByName<Keys> = IntersectValues<{ [Name in keyof Keys]: Needs<Keys[Name]> }>;

/** An index signature may stand for no entry at all, so it promises no part. */
type IntersectValues<Members> = {
  [Name in keyof Members]: (member: string extends Name ? unknown : Members[Name]) => void;
}[keyof Members] extends (member: infer All) => void
  ? All extends AnyProduct
    ? All
    : AnyProduct
  : never;

/** One function of a `pipe`. */
export type Step<From, To> = (value: From) => To;

/** One function of a `pipeAsync`. */
export type AsyncStep<From, To> = (value: From) => To | PromiseLike<To>;
