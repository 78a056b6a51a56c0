import type { TSESTree } from "@typescript-eslint/utils";

export interface Edit {
  readonly range: Readonly<TSESTree.Range>;
  readonly text: string;
}

export class Refusal extends Error {}

/** Gives up on the edit that is being drafted. No edit is better than a wrong one. */
export function refuse(): never {
  throw new Refusal();
}
