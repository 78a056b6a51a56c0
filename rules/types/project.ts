import type TS from "typescript";
import type { Libraries } from "../libraries/index.js";

/** One state of a TypeScript project. Each edit makes a new `Program`, and so a new `Project`. */
export interface Project {
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  readonly libraries: Libraries;
  /** The cache of each function that {@link perProject} or {@link oncePerProject} has made. */
  readonly tables: unknown[];
}

const projects = new WeakMap<TS.Program, Project[]>();
let tableCount = 0;

/** Stands for `undefined` in a table, which saves a second lookup. */
const NO_ANSWER = Symbol("no answer");

export function projectOf(program: TS.Program, libraries: Libraries): Project {
  const known = projects.get(program) ?? [];
  let project = known.find((one) => one.libraries === libraries);
  if (!project) {
    project = {
      program,
      checker: program.getTypeChecker(),
      libraries,
      tables: new Array<unknown>(tableCount).fill(undefined),
    };
    projects.set(program, [...known, project]);
  }
  return project;
}

/** Memoizes a function that asks the checker, until the next edit. */
export function perProject<Key, Value>(
  compute: (project: Project, key: Key) => Value,
): (project: Project, key: Key) => Value {
  const index = tableCount++;
  return (project, key) => {
    const table = (project.tables[index] ??= new Map()) as Map<Key, Value | typeof NO_ANSWER>;
    let value = table.get(key);
    if (value === undefined) table.set(key, (value = compute(project, key) ?? NO_ANSWER));
    return (value === NO_ANSWER ? undefined : value) as Value;
  };
}

const shortLived: number[] = [];

/**
 * Memoizes until the next file is linted. That keeps the table small and fast, for answers that few other files need.
 */
export function perLintedFile<Key, Value>(
  compute: (project: Project, key: Key) => Value,
): (project: Project, key: Key) => Value {
  shortLived.push(tableCount);
  return perProject(compute);
}

export function forgetLintedFile({ tables }: Project): void {
  for (const index of shortLived) tables[index] = undefined;
}

/** Memoizes one answer about the whole project, until the next edit. */
export function oncePerProject<Value>(compute: (project: Project) => Value): (project: Project) => Value {
  const index = tableCount++;
  return (project) => {
    const value = (project.tables[index] ??= compute(project) ?? NO_ANSWER);
    return (value === NO_ANSWER ? undefined : value) as Value;
  };
}
