import { current, type Frame } from "./path.js";

/** One part as one operation stored it. */
export interface Write {
  readonly frame: Frame | undefined;
  readonly key: unknown;
  isRead: boolean;
  /** Whether a later operation replaced or removed it. */
  isUndone: boolean;
}

/** Where a container of any library came from, and what has become of it. */
export interface Version {
  readonly time: number;
  readonly sources: readonly Version[];
  readonly writes: readonly Write[];
  /** When it, or a container made from it, last served for more than making another. */
  usedAt: number;
}

/** A container that a call gave. */
export interface Result {
  readonly site: number;
  readonly version: Version;
  /** The container that it was made from, if the call made it. */
  readonly start: Version | undefined;
  /** A use up to this time is the callee's own, and no use of the result. */
  readonly returnedAt: number;
}

type KeyTest = (key: unknown) => boolean;

/** The containers that are made outside any entry, as a module loads. A path keeps its own, which is much faster. */
const sharedVersions = new WeakMap<object, Version>();
let clock = 0;

/** A number that grows with each container that is made or used. */
export function now(): number {
  return clock;
}

function versionOf(value: unknown): Version | undefined {
  return current.path.versions.get(value) ?? sharedVersions.get(value as object);
}

export function isContainer(value: unknown): boolean {
  return versionOf(value) !== undefined;
}

/** Notes that `result`, which must be a new object, was made from the containers among `args`. The first is the subject. */
export function derive(result: object, args: readonly unknown[], written: readonly unknown[], undoes: KeyTest): void {
  const { path } = current;
  const sources = args.map(versionOf).filter((version) => version !== undefined);
  const writes: Write[] = [];
  for (const source of sources)
    for (const write of source.writes)
      if (source === sources[0] && undoes(write.key)) write.isUndone = true;
      else writes.push(write);
  const own = written.map((key) => ({ frame: path.frame, key, isRead: false, isUndone: false }));
  if (!path.fault) path.writes.push(...own);
  writes.push(...own);
  (path.setup.entry ? path.versions : sharedVersions).set(result, { time: ++clock, sources, writes, usedAt: 0 });
}

function markUsed(version: Version): void {
  if (version.usedAt === clock) return;
  version.usedAt = clock;
  version.sources.forEach(markUsed);
}

export function use(container: unknown): void {
  const version = versionOf(container);
  clock++;
  if (version) markUsed(version);
}

export function readParts(container: unknown, matches: KeyTest): void {
  for (const write of versionOf(container)?.writes ?? []) write.isRead ||= matches(write.key);
}

/** Code that the rules cannot see has been given a value, and so may read all of it. */
export function escape(value: unknown): void {
  if (Array.isArray(value)) value.forEach(escape);
  use(value);
  readParts(value, () => true);
}

/** The container that a chain of operations began with, if it was there before `time`. */
function startOf(version: Version | undefined, time: number): Version | undefined {
  return version && version.time > time ? startOf(version.sources[0], time) : version;
}

/** Notes the containers in the result of a call expression that began at `time`. */
export function noteResult(site: number, time: number, result: unknown): void {
  const { path } = current;
  if (typeof result !== "object") return;
  const version = versionOf(result);
  if (version) {
    const start = version.time > time ? startOf(version, time) : undefined;
    if (!path.fault) path.results.push({ site, version, start, returnedAt: clock });
  } else if (Array.isArray(result)) for (const element of result) noteResult(site, time, element);
  else if (result instanceof Promise)
    result.then(
      (value) => noteResult(site, time, value),
      () => undefined,
    );
}
