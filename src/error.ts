type Code = "ABSENT_PART" | "DUPLICATE_PART" | "AMBIGUOUS_PART" | "MISSING_KEY" | "INVALID_ARGUMENT";

/** What every function of the core throws. The message names keys and never prints a part's value. */
export class ProductError extends Error {
  override readonly name = "ProductError";
  /** The kind of fault. Codes are stable; messages may change. */
  declare readonly code: Code;

  constructor(code: Code, message: string) {
    super(message);
    this.code = code;
  }
}

/** The error for an argument of the wrong kind. */
export function invalid(expected: string, got: unknown): ProductError {
  return new ProductError("INVALID_ARGUMENT", `Expected ${expected}, got ${kindOf(got)}`);
}

export function kindOf(value: unknown): string {
  return value === null ? "null" : typeof value;
}
