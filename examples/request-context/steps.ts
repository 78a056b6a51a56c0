// Each step says in its type what it needs and what it adds, and knows no framework.
import { add, type Has, key, part, read } from "eslint-plugin-product-types/core";

/** Gives a header of the request by its name. */
export const Header = key("Header").of<(name: string) => string | undefined>();
export const RequestId = key("RequestId").of<string>();
export const Greeting = key("Greeting").of<string>();

export class User {
  constructor(readonly name: string) {}
}
export class Unauthorized extends Error {}

const SESSIONS = new Map([["ada-token", new User("Ada")]]);
const findSession = (token = ""): Promise<User | undefined> => Promise.resolve(SESSIONS.get(token));

export function identify<C extends Has<typeof Header>>(context: C): C & Has<typeof RequestId> {
  return add(context, part(RequestId, read(context, Header)("X-Request-Id") ?? crypto.randomUUID()));
}

export async function authenticate<C extends Has<typeof Header>>(context: C): Promise<C & Has<User>> {
  const user = await findSession(read(context, Header)("Authorization"));
  if (!user) throw new Unauthorized("Sign in first");
  return add(context, user);
}

export function greet<C extends Has<User>>(context: C): C & Has<typeof Greeting> {
  return add(context, part(Greeting, `Hello, ${read(context, User).name}`));
}
