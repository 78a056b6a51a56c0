import { product } from "eslint-plugin-product-types/core";
import { update } from "eslint-plugin-product-types/fp";
import { z } from "zod";

export class Todos {
  constructor(readonly items: readonly { readonly title: string; readonly done: boolean }[]) {}

  get open(): string[] {
    return this.items.filter(({ done }) => !done).map(({ title }) => title);
  }
}

// JSON keeps only the fields, so the schema makes the instance again.
export const schema = z
  .object({ items: z.array(z.object({ title: z.string(), done: z.boolean() })) })
  .transform(({ items }) => new Todos(items));
export const initial = product(new Todos([]));

export const create = (title: string) => update(Todos, ({ items }) => new Todos([...items, { title, done: false }]));

export const finish = (title: string) =>
  update(Todos, ({ items }) => new Todos(items.map((item) => (item.title === title ? { title, done: true } : item))));
