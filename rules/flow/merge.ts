import type { Project } from "../types/project.js";
import { possibleContents } from "./by-type.js";
import { eitherOf } from "./contents.js";
import { Copier } from "./copies.js";
import { type Heap, stateIn, widenElements, EMPTY_HEAP, Path, type State } from "./path.js";
import { Signature } from "./signatures.js";
import { Table } from "./table.js";
import {
  type Contents,
  heldBy,
  heldIn,
  type Elements,
  type ObjectState,
  NO_TESTS,
  AbstractObject,
  type Value,
  withHeld,
} from "./values.js";

const MOST_KINDS = 4;

/** One state that stands for two. What they do not have in common is forgotten. The trail is left to the caller. */
export function merge(project: Project, since: number, one: State, other: State): State {
  const merger = new Merger(project, since, one.path.heap, other.path.heap);
  const registers = one.registers.map((mine, at) => {
    const theirs = other.registers[at];
    return mine && theirs ? merger.value(mine, theirs) : undefined;
  });
  // The caller's things matter even where no register leads to them.
  for (const object of one.path.heap.keys.concat(other.path.heap.keys))
    if (object.serial < since) merger.value(object, object);
  const path = new Path(merger.heap, one.path.pathNode);
  for (const stray of merger.strays) path.markEscaped(stray);
  return { path, registers };
}

function commonTests(mine: ObjectState, theirs: ObjectState): ObjectState["tests"] {
  let common: Table<string, boolean> | undefined;
  for (const [test, holds] of mine.tests.entries())
    if (theirs.tests.get(test) === holds) (common ??= new Table()).set(test, holds);
  return common ?? NO_TESTS;
}

/** What a thing has been merged with so far. That is rarely more than one other. */
interface Pair {
  readonly other: AbstractObject;
  readonly merged: AbstractObject;
  readonly earlier: Pair | undefined;
}

class Merger {
  readonly heap = new Table<AbstractObject, ObjectState>();
  /** Values that are lost from view, through which objects may still be changed. */
  readonly strays: (Value | undefined)[] = [];
  readonly #pairs = new Table<AbstractObject, Pair>();
  readonly #taken = new Table<AbstractObject, true>();

  constructor(
    private readonly project: Project,
    private readonly since: number,
    private readonly mine: Heap,
    private readonly theirs: Heap,
  ) {}

  readonly value = (one: Value, other: Value): Value => {
    if (one.kind === "object" && other.kind === "object") return this.#thing(one, other);
    if (
      one.kind === "literal" &&
      other.kind === "literal" &&
      one.value === other.value &&
      one.isLeast === other.isLeast
    )
      return one;
    const isSameCode =
      (one.kind === "closure" && other.kind === "closure" && one.body === other.body) ||
      (one.kind === "operation" &&
        other.kind === "operation" &&
        one.called === other.called &&
        one.step?.node === other.step?.node);
    if (isSameCode && heldBy(one).length === heldBy(other).length) {
      const theirs = heldBy(other);
      return withHeld(one, (held, at) => this.value(held, theirs[at] ?? new AbstractObject("unknown", undefined)));
    }
    this.strays.push(one, other);
    const blur = new AbstractObject("unknown", undefined);
    // What one path knows to be there must not be reported as absent.
    blur.possibleParts = [[one, this.mine] as const, [other, this.theirs] as const].flatMap(([value, heap]) =>
      value.kind === "object" ? (stateIn(heap, value).contents?.parts ?? value.possibleParts ?? []) : [],
    );
    return blur;
  };

  #thing(one: AbstractObject, other: AbstractObject): AbstractObject {
    // A constant that neither path has learned anything about has nothing to merge, however large it is.
    if (one === other && one.serial < 0 && !this.mine.has(one) && !this.theirs.has(one)) return one;
    const earlier = this.#pairs.get(one);
    for (let pair = earlier; pair; pair = pair.earlier) if (pair.other === other) return pair.merged;
    const mine = stateIn(this.mine, one);
    const theirs = stateIn(this.theirs, other);
    const isAlike =
      one.form === other.form &&
      one.key?.key === other.key?.key &&
      (one.node === other.node || one.form === "container") &&
      one.type === other.type;
    const isOwn = one.serial >= this.since && other.serial >= this.since;
    const isKept = (one === other && !isOwn) || (isOwn && isAlike && !this.#taken.has(one) && !this.#taken.has(other));
    const merged = isKept
      ? one
      : new AbstractObject(
          one.form === other.form && one.form !== "instance" && one.form !== "declared" ? one.form : "unknown",
          isAlike ? one.node : undefined,
        );
    if (isKept) this.#taken.set(one, true).set(other, true);
    else if (mine.fields.size > 0 || mine.items) this.strays.push(one, other);
    if (!isKept && merged.form === "container") merged.provenance = one.provenance;
    if (!isKept && (one.possibleParts ?? other.possibleParts))
      merged.possibleParts = [...new Set([...(one.possibleParts ?? []), ...(other.possibleParts ?? [])])];
    this.#pairs.set(one, { other, merged, earlier });
    // Most things are older than the branch, and neither path has learned anything about them since.
    if (isKept && mine === theirs && heldIn(mine).every((held) => this.value(held, held) === held)) {
      if (this.mine.has(one) || this.theirs.has(other)) this.heap.set(one, mine);
      return one;
    }

    const contents =
      mine.contents && theirs.contents
        ? eitherOf(this.project, mine.contents, theirs.contents, this.value)
        : (mine.contents ?? theirs.contents) && this.#contents([one, mine], [other, theirs]);
    const { fields, stale } = this.#fields(mine, theirs);
    // Keeping the facts small keeps copying them cheap.
    const isBlank = mine === theirs && mine === merged.initial && mine.hasEscaped && !mine.contents && !mine.items;
    if (isBlank && fields.size + stale.size === 0) return merged;
    this.heap.set(merged, {
      contents,
      // Nothing would forget the elements of a set that is no longer known to be one.
      items:
        isKept || (one.form !== "instance" && other.form !== "instance")
          ? this.#items(mine.items, theirs.items)
          : undefined,
      fields,
      stale,
      isWhole: mine.isWhole && theirs.isWhole && fields.size === mine.fields.size && fields.size === theirs.fields.size,
      tests: mine.tests === theirs.tests ? mine.tests : commonTests(mine, theirs),
      hasEscaped: mine.hasEscaped || theirs.hasEscaped || (!isKept && !contents),
      isChanged: mine.isChanged || theirs.isChanged,
    });
    return merged;
  }

  #contents(...sides: (readonly [AbstractObject, ObjectState])[]): Contents {
    return sides
      .flatMap(([object, objectState]) => possibleContents(this.project, object, objectState, undefined))
      .reduce((one, other) => eitherOf(this.project, one, other, this.value));
  }

  #fields(mine: ObjectState, theirs: ObjectState): Pick<ObjectState, "fields" | "stale"> {
    if (mine.fields.size + mine.stale.size + theirs.fields.size + theirs.stale.size === 0) return mine;
    const fields = new Table<string, Value>();
    const stale = new Table<string, Value>();
    for (const name of mine.fields.keys.concat(mine.stale.keys, theirs.fields.keys, theirs.stale.keys)) {
      if (fields.has(name) || stale.has(name)) continue;
      const one = mine.fields.get(name) ?? mine.stale.get(name);
      const other = theirs.fields.get(name) ?? theirs.stale.get(name);
      const isFresh = mine.fields.has(name) && theirs.fields.has(name);
      if (one && other) (isFresh ? fields : stale).set(name, this.value(one, other));
      else this.strays.push(one ?? other);
    }
    return { fields, stale };
  }

  #items(mine: Elements | undefined, theirs: Elements | undefined): Elements | undefined {
    if (!mine || !theirs) return undefined;
    if (mine.known.length !== theirs.known.length)
      return { known: [], more: this.#kinds(widenElements(mine).more, widenElements(theirs).more), isOpen: true };
    const known = mine.known.map((one, at) => {
      const other = theirs.known[at] ?? one;
      return { value: this.value(one.value, other.value), node: one.node === other.node ? one.node : undefined };
    });
    return { known, more: this.#kinds(mine.more, theirs.more), isOpen: mine.isOpen || theirs.isOpen };
  }

  /** Each kind of element that either list has. Past a bound, the last stands for all the others. */
  #kinds(mine: readonly Value[], theirs: readonly Value[]): readonly Value[] {
    if (mine.length + theirs.length === 0) return mine;
    const kinds = new Map<number, Value>();
    for (const [values, heap] of [[mine, this.mine] as const, [theirs, this.theirs] as const]) {
      const copier = this.#copier(heap);
      for (const value of values) {
        const signature = new Signature(heap, "values", -Infinity).of(value);
        if (!kinds.has(signature)) kinds.set(signature, copier.value(value));
      }
    }
    const all = [...kinds.values()];
    const others = all.splice(MOST_KINDS - 1);
    return others.length > 0 ? [...all, others.reduce((one, other) => this.#either(one, other))] : all;
  }

  /** One value that stands for two, of which no path knows more than they do themselves. */
  #either(one: Value, other: Value): Value {
    const merger = new Merger(this.project, this.since, EMPTY_HEAP, EMPTY_HEAP);
    const value = merger.value(one, other);
    this.strays.push(...merger.strays);
    return this.#copier(merger.heap).value(value);
  }

  #copier(heap: Heap): Copier {
    return new Copier(heap, (object) => object.serial >= this.since && object.form !== "declared");
  }
}
