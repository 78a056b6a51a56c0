import path from "node:path";

/** A folder and each folder above it, nearest first. */
export function* foldersFrom(folder: string): Generator<string> {
  yield folder;
  if (path.dirname(folder) !== folder) yield* foldersFrom(path.dirname(folder));
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep, 1)[0] !== ".." && !path.isAbsolute(relative);
}

/** A path as the user would type it in the current folder. */
export function shown(file: string): string {
  return isInside(process.cwd(), file) ? path.relative(process.cwd(), file) || "." : file;
}
