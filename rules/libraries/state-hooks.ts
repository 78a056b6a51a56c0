/**
 * A function that returns `[state, setState]`, where `state` keeps its value until the next render. A second call of
 * the setter before then replaces the value of the first.
 */
export interface StateHook {
  /** The packages that declare it. */
  readonly packages: readonly string[];
  readonly name: string;
}

export const STATE_HOOKS: readonly StateHook[] = [
  { packages: ["react", "@types/react"], name: "useState" },
  { packages: ["preact", "preact-hooks"], name: "useState" },
];
