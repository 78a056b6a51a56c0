import type TS from "typescript";
import { type BareValue, distinct, keyedValue, PRODUCT_VALUE, UNKNOWN_VALUE, valuesAt } from "../types/bare-values.js";
import { primitiveKeyNamed, primitiveTypeOf } from "../types/keys/class-keys.js";
import { builtInName } from "../types/definitions.js";
import { typedKeyOf } from "../types/keys/key-expressions.js";
import { extendsKey, isKnownAt, type TypedKey } from "../types/keys/comparison.js";
import { isUnknown, isVariableType, lookAlike, typeArgumentsOf, unionMembers } from "../types/predicates.js";
import { oncePerProject, type Project } from "../types/project.js";
import { isVariable, rootOf, typeAt } from "../types/symbols.js";
import type { Library } from "../libraries/library.js";
import { isAssertion, unwrap } from "../syntax/expressions.js";
import { enclosingFn } from "../syntax/functions.js";
import { scopesOf } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { typeOf } from "./by-type.js";
import type { Frame } from "./frame.js";
import { idOf } from "./hashes.js";
import type { Path } from "./path.js";
import { sourcesOf } from "./sources.js";
import { type Argument, literal, type AbstractObject, type Value } from "./values.js";

// What an argument is to a library: a key, or a value that is passed bare.

function keyAt(project: Project, node: TS.Node | undefined): TypedKey | undefined {
  const name = node && (ts.isParameter(node) || ts.isBindingElement(node)) ? node.name : node;
  return name && ts.isExpression(name) ? typedKeyOf(project, name) : undefined;
}

/** The key that an argument is, if that is known. */
export function keyOf(frame: Frame, library: Library, { value, node, isSpread }: Argument): TypedKey | undefined {
  const { project } = frame;
  if (isSpread) return undefined;
  if (value.kind !== "object")
    return value.kind === "literal" && !value.isLeast && !library.keyMembers
      ? plainKey(project, value.value)
      : undefined;
  if (value.form === "declared" && value.key) return value.key;
  if (!library.keyMembers) return constantKey(frame, value, node);
  if (value.form !== "unknown") return undefined;
  const written = keyAt(project, node);
  const use = written?.key.kind === "named" && written.key.origin ? written : (keyAt(project, value.node) ?? written);
  // Where a function makes a key, only a run of it tells which one this is.
  return use?.key.scope && !(node && isKnownAt(use.key, node)) ? undefined : use;
}

export function inLowerCase(key: Argument): Argument {
  const { value } = key;
  return value.kind === "literal" && typeof value.value === "string"
    ? { ...key, value: literal(value.value.toLowerCase()) }
    : key;
}

const plainKeys = oncePerProject(() => new Map<unknown, TypedKey>());

export function plainKey(
  project: Project,
  id: unknown,
  name = typeof id === "string" ? JSON.stringify(id) : String(id),
): TypedKey {
  const known = plainKeys(project);
  let use = known.get(id);
  if (!use) known.set(id, (use = { key: { kind: "plain", id, name }, valueType: project.checker.getUnknownType() }));
  return use;
}

/** The value of a key that other constants can have too: a registered symbol, or a literal that only its type gives. */
function sharedValueOf(project: Project, made: TS.Node): symbol | string | number | undefined {
  const isRegistered = ts.isCallExpression(made) && builtInName(project, made.expression) === "SymbolConstructor.for";
  const type = typeAt(project, (isRegistered ? made.arguments[0] : undefined) ?? made);
  if (!type.isStringLiteral() && !type.isNumberLiteral()) return undefined;
  return isRegistered ? Symbol.for(String(type.value)) : type.value;
}

/** A value that a module makes once, or that the code under analysis constructs, is no other key. */
function constantKey(frame: Frame, object: AbstractObject, mention: TS.Node | undefined): TypedKey | undefined {
  const made = object.form === "declared" ? object.declaration : (object.returnedBy ?? object.node);
  if (
    !made ||
    (object.form !== "declared" && !ts.isCallExpression(made) && !ts.isNewExpression(made) && object.form !== "record")
  )
    return undefined;
  const value = sharedValueOf(frame.project, made);
  if (value !== undefined) return plainKey(frame.project, value);
  const holder = ts.findAncestor(
    made,
    (outer) =>
      ts.isVariableDeclaration(outer) ||
      ts.isPropertyAssignment(outer) ||
      ts.isPropertyDeclaration(outer) ||
      ts.isStatement(outer),
  );
  const { name } = (holder ?? {}) as Partial<TS.NamedDeclaration>;
  const isOnce =
    !enclosingFn(made) || (object.form === "instance" && !object.isInner && enclosingFn(made) === frame.body?.unit);
  const isLooped = ts.findAncestor(
    made,
    (outer) => ts.isForOfStatement(outer) || ts.isForStatement(outer) || ts.isWhileStatement(outer),
  );
  return (name || object.form === "declared") && isOnce && !isLooped
    ? plainKey(frame.project, made, (name ?? mention ?? made).getText())
    : undefined;
}

/** A key that a function makes, told from its kin by the calls that lead here. In a loop each round makes another. */
export function madeKey(frame: Frame, use: TypedKey | undefined): TypedKey | undefined {
  if (!use?.key.scope) return use;
  frame.effects.makesKeys = true;
  let madeAt = "";
  for (let outer: Frame | undefined = frame; outer; outer = outer.caller) {
    if (outer.block.loop) return undefined;
    madeAt += `/${String(idOf(outer.instruction.node))}`;
  }
  return { key: { ...use.key, madeAt }, valueType: use.valueType };
}

/** What an argument may be when it is passed bare: by its type there, and by where it comes from. */
export function bareValuesOf(
  frame: Frame,
  path: Path,
  { value, node }: Argument,
  unless?: Value,
): readonly BareValue[] {
  const { project } = frame;
  if (value.kind === "object" && path.stateOf(value).contents) return [PRODUCT_VALUE];
  // These show what they are, which saves asking for a type.
  const isPlain =
    node &&
    (value.kind === "literal"
      ? ts.isLiteralExpression(node)
      : value.kind === "object" && value.node === node && value.form === "instance" && value.key);
  const at = node && !isPlain ? typedMention(frame, value, node) : undefined;
  const type = at
    ? typeAt(project, at)
    : value.kind === "object" && value.form === "unknown"
      ? typeOf(project, value)
      : undefined;
  const isGeneric = type !== undefined && unionMembers(type).some(isVariableType);
  const place = at ?? frame.site?.instruction.node ?? frame.instruction.node;
  const isDefined =
    value.kind === "literal"
      ? value.value != null
      : value.kind !== "object" || value.form !== "unknown" || path.stateOf(value).tests.get("nullish") === false;
  const declared =
    type &&
    valuesAt(project, type, place).filter((one) => !(isDefined && one.kind === "keyless" && one.reason === "nullish"));
  const origins = (): readonly BareValue[] => {
    const isReturned = value.kind === "object" && value.provenance?.kind === "call" && value.form === "unknown";
    const sources = sourcesOf(frame.run.session, value).filter((source) => source !== unless);
    return sources.flatMap((source) => originsOf(frame, source, type, place, isReturned));
  };
  if (!declared || isGeneric || (isUnknown(type) && !at)) {
    const known = origins();
    return declared && known.length > 0 && known.every(({ kind }) => kind === "unknown") ? declared : distinct(known);
  }
  const isTested = value.kind === "object" && path.stateOf(value).tests.has("instanceof");
  if (isTested || isUnknown(type) || (at && isAssertion(unwrap(at as TS.Expression)))) return declared;
  const isSettled = declared.every((one) => one.kind === "product" || (one.kind === "keyed" && one.isExact));
  const isVague = !hasOneKey(declared);
  if (isSettled && !isVague) return declared;

  const known = origins();
  const isSharper = (origin: BareValue): boolean =>
    origin.kind === "keyed" &&
    (isVague ||
      declared.some((one) => one.kind === "keyless" || (one.kind === "keyed" && extendsKey(origin.key, one.key))));
  if (at && known.length > 0 && known.every(isSharper) && takesTurns(at)) return distinct(known);
  // A type that no one key finds is wrong whatever this path holds.
  if (isSettled || (at && isVague)) return declared;
  return distinct(known.flatMap((origin) => refine(project, origin, declared, type)));
}

/** Whether a name stands for each of several values in turn, as a parameter does, or the variable of a loop. */
function takesTurns(mention: TS.Node): boolean {
  const declaration = scopesOf(mention.getSourceFile()).variables.get(mention)?.declaration;
  if (!declaration || !isVariable(declaration)) return false;
  const root = rootOf(declaration);
  return ts.isParameter(root) || ts.isForOfStatement(root.parent.parent);
}

/** Inside a generic helper, the argument of the nearest call that gives the value a type of its own. */
function typedMention({ project, caller, args, role }: Frame, value: Value, node: TS.Node): TS.Node | undefined {
  if (role === "own" || !caller || !unionMembers(typeAt(project, node)).some(isVariableType)) return node;
  const outer = args.find((one) => one.value === value)?.node;
  return outer ? typedMention(caller, value, outer) : node;
}

function originsOf(
  { project }: Frame,
  source: Value,
  fallback: TS.Type | undefined,
  place: TS.Node,
  isReturned: boolean,
): readonly BareValue[] {
  const { checker } = project;
  if (source.kind === "literal") {
    const key = primitiveKeyNamed(typeof source.value);
    if (key) return [keyedValue({ key, type: primitiveTypeOf(project, key.name) }, true)];
    return [
      {
        kind: "keyless",
        reason: "nullish",
        type: source.value === null ? checker.getNullType() : checker.getUndefinedType(),
      },
    ];
  }
  if (source.kind !== "object") {
    const node = source.mention ?? (source.kind === "closure" ? source.body.unit : undefined);
    return [
      { kind: "keyless", reason: "function", type: node ? typeAt(project, node) : (fallback ?? checker.getAnyType()) },
    ];
  }
  const use = source.form === "instance" ? source.key : undefined;
  if (use?.key.kind === "class") {
    const type =
      typeArgumentsOf(project, use.valueType).length > 0 ? (typeOf(project, source) ?? use.valueType) : use.valueType;
    // That a function returns exactly this class today is nothing that its callers may count on.
    if (!isReturned) return [keyedValue({ key: use.key, type }, true)];
    return use.key.scope ? [UNKNOWN_VALUE] : [keyedValue({ key: use.key, type }, false, use.key)];
  }
  const type = typeOf(project, source);
  if (type && source.form === "record") return [{ kind: "keyless", reason: "object", type, isLiteral: true }];
  const values = type ? valuesAt(project, type, place) : [];
  // Whatever its type is called, an instance can be found by its constructor. A union may have been narrowed since.
  const isOwnClass =
    source.form === "instance" && values.some(({ kind }) => kind === "keyless") && source.declaration !== undefined;
  return values.length === 1 && !isOwnClass ? values : [UNKNOWN_VALUE];
}

/** What a value is, given both where it came from and the type that it has now. */
function refine(
  project: Project,
  origin: BareValue,
  declared: readonly BareValue[],
  type: TS.Type,
): readonly BareValue[] {
  if (origin.kind === "unknown" || origin.kind === "product") return declared;
  const keyed = declared.filter((value) => value.kind === "keyed");
  if (origin.kind === "keyless") return origin.isLiteral && keyed.length === declared.length ? [origin] : declared;
  const same = keyed.find(({ key }) => key.symbol === origin.key.symbol && key.global === origin.key.global);
  if (same)
    return [keyedValue({ key: same.key.via ? same.key : origin.key, type: same.type }, origin.isExact, origin.actual)];
  const base = keyed.find(({ key }) => extendsKey(origin.key, key));
  if (base) return [keyedValue(base, false, origin.actual ?? (origin.isExact ? origin.key : undefined))];
  const standsIn =
    lookAlike(project, origin.type, type) ||
    (keyed.length === declared.length && project.checker.isTypeAssignableTo(origin.type, type));
  return standsIn || declared.includes(UNKNOWN_VALUE) ? [origin] : declared;
}

/** Whether one key finds all of these: their own, or a base class that they share. */
export function hasOneKey(values: readonly BareValue[]): boolean {
  const [first, ...others] = values.flatMap((value) =>
    value.kind === "keyed" ? new Set([value.key.symbol ?? value.key.global, ...value.key.ancestors]) : [],
  );
  return !first || [...first].some((finder) => others.every((finders) => finders.has(finder)));
}
