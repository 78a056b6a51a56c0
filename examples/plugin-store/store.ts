import type { AnyProduct } from "eslint-plugin-product-types/core";

/** Holds the state and knows none of its parts. Any step that keeps the state's type is an action. */
export class Store<State extends AnyProduct> {
  readonly #listeners: ((state: State) => void)[] = [];

  constructor(public state: State) {}

  dispatch(action: (state: State) => State): void {
    const next = action(this.state);
    // An update that changes nothing gives the same product back.
    if (next === this.state) return;
    this.state = next;
    for (const listener of this.#listeners) listener(next);
  }

  subscribe(listener: (state: State) => void): void {
    this.#listeners.push(listener);
  }
}
