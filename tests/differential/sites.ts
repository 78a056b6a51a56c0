import type { FileName } from "./program.js";

/** A range of a program's plain text, counted from the start of the program's own section of a file. */
export interface Span {
  readonly file: FileName;
  readonly start: number;
  readonly end: number;
}

/** A place at which runs record facts: a call, or an expression that one of the marks in `generate/mark.ts` wraps. */
export interface Site extends Span {
  readonly id: number;
  /** The name of the function that is called, or of the mark, as in `$.stage`. */
  readonly name: string;
  /** Whether it gives the function that the site around it calls. */
  readonly isCallee: boolean;
  /** The site around it in the same function. */
  readonly parent: Site | undefined;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function overlap(one: Span, other: Span): boolean {
  return contains(one, other) || contains(other, one);
}

export function isSameSpan(one: Span, other: Span): boolean {
  return contains(one, other) && contains(other, one);
}

/** The calls that only pack values for the call around them, and the marks, which are not in the linted text. */
const TRANSPARENT = /^(?:product|part|partVia|updateAll|\$\.typed|\$\.lost)$/;

/**
 * The sites that a report on `span` can be about: the span itself, and the call of which it is an operand. A stage of a
 * pipe counts as a call of its own. `sites` has each site before those inside it.
 */
export function sitesAbout(sites: readonly Site[], span: Span): Site[] {
  const found: Site[] = [];
  for (let site = sites.findLast((one) => contains(one, span)); site; site = site.parent) {
    found.push(site);
    const isOperand = isSameSpan(site, span) || site.isCallee || TRANSPARENT.test(site.name);
    if (!isOperand || site.name === "$.stage") break;
  }
  return found;
}
