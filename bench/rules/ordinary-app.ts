// A server with repositories, services and routes. Every file imports `shared/types.ts`, which takes one type from the
// core for one field of a session. Only `shared/session.ts` and one route in every tenth feature handle products.

const FEATURES = 60;

/** Every tenth feature adds a part twice, by which a run shows that it checked something. */
const isFaulty = (feature: number): boolean => feature % 10 === 0;
export const ORDINARY_APP_FAULTS = FEATURES / 10;

const TYPES = `import type { Has } from "eslint-plugin-product-types/core";

export type Result<T> = { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: string };

export interface Page<T> {
  readonly items: readonly T[];
  readonly total: number;
}

export interface Logger {
  info(message: string, fields?: Record<string, unknown>): void;
  error(message: string, fields?: Record<string, unknown>): void;
}

export interface Database {
  query<Row>(text: string, values?: readonly unknown[]): Promise<Row[]>;
  transaction<T>(work: (database: Database) => Promise<T>): Promise<T>;
}

export interface Incoming {
  readonly params: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  readonly body: unknown;
}

export interface Reply {
  readonly status: number;
  readonly body: unknown;
}

export interface Router {
  on(method: string, path: string, handle: (request: Incoming) => Promise<Reply>): void;
}

export class Tenant {
  constructor(readonly slug: string) {}
}

export interface Session {
  readonly id: string;
  readonly context: Has<Tenant>;
}

export const ok = <T>(value: T): Result<T> => ({ ok: true, value });
export const fail = (error: string): Result<never> => ({ ok: false, error });
`;

const SESSION = `import { product, set } from "eslint-plugin-product-types/core";
import { type Session, Tenant } from "./types.js";

export const open = (id: string, slug: string): Session => ({ id, context: product(new Tenant(slug)) });
export const moveTo = (session: Session, slug: string) => set(session.context, Tenant, new Tenant(slug.toLowerCase()));
`;

const COLLECTIONS = `import type { Page } from "./types.js";

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

export function pageOf<T>(items: readonly T[], page: number, size = 20): Page<T> {
  return { items: items.slice(page * size, (page + 1) * size), total: items.length };
}

export async function retry<T>(work: () => Promise<T>, attempts = 3): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (attempts <= 1) throw error;
    return retry(work, attempts - 1);
  }
}
`;

function model(id: string): string {
  return `import { fail, ok, type Result } from "../shared/types.js";

export type Status${id} = "draft" | "open" | "paid";

export interface Line${id} {
  readonly sku: string;
  readonly quantity: number;
  readonly cents: number;
}

export interface Order${id} {
  readonly id: number;
  readonly customer: string;
  readonly status: Status${id};
  readonly lines: readonly Line${id}[];
}

export const total${id} = ({ lines }: Order${id}): number => lines.reduce((sum, line) => sum + line.quantity * line.cents, 0);

export function parse${id}(input: unknown): Result<Order${id}> {
  if (typeof input !== "object" || input === null) return fail("not an object");
  const { id = 0, customer, lines = [] } = input as Partial<Order${id}>;
  if (customer === undefined || customer.trim() === "") return fail("no customer");
  for (const [at, line] of lines.entries()) {
    if (!Number.isInteger(line.quantity) || line.quantity < 1) return fail(\`line \${String(at)} has no quantity\`);
  }
  return ok({ id, customer: customer.trim(), status: "draft", lines });
}
`;
}

function repository(id: string): string {
  return `import { retry } from "../shared/collections.js";
import type { Database } from "../shared/types.js";
import type { Order${id}, Status${id} } from "./model.js";

export class Repository${id} {
  private readonly cache = new Map<number, Order${id}>();

  constructor(private readonly database: Database) {}

  async find(id: number): Promise<Order${id} | undefined> {
    const cached = this.cache.get(id);
    if (cached) return cached;
    const rows = await retry(() => this.database.query<Order${id}>("select * from orders${id} where id = $1", [id]));
    for (const row of rows) this.cache.set(row.id, row);
    return rows.at(0);
  }

  search(customer?: string, status?: Status${id}): Promise<Order${id}[]> {
    const filters = Object.entries({ customer, status }).filter(([, value]) => value !== undefined);
    const where = filters.map(([name], at) => \`\${name} = $\${String(at + 1)}\`).join(" and ") || "true";
    return this.database.query(\`select * from orders${id} where \${where}\`, filters.map(([, value]) => value));
  }

  async save(order: Order${id}): Promise<void> {
    try {
      await this.database.transaction(async (database) => {
        await database.query("update orders${id} set status = $2 where id = $1", [order.id, order.status]);
        await Promise.all(order.lines.map((line) => database.query("insert into lines${id} values ($1)", [line])));
      });
    } finally {
      this.cache.delete(order.id);
    }
  }
}
`;
}

function service(id: string): string {
  return `import { pageOf } from "../shared/collections.js";
import { fail, type Logger, ok, type Page, type Result } from "../shared/types.js";
import { type Order${id}, parse${id}, type Status${id}, total${id} } from "./model.js";
import type { Repository${id} } from "./repository.js";

const NEXT: Record<Status${id}, Status${id} | undefined> = { draft: "open", open: "paid", paid: undefined };

export class Service${id} {
  constructor(
    private readonly orders: Repository${id},
    private readonly logger: Logger,
  ) {}

  async create(input: unknown): Promise<Result<Order${id}>> {
    const parsed = parse${id}(input);
    if (!parsed.ok) return parsed;
    await this.orders.save(parsed.value);
    this.logger.info("created", { id: parsed.value.id, cents: total${id}(parsed.value) });
    return parsed;
  }

  async advance(id: number): Promise<Result<Order${id}>> {
    const order = await this.orders.find(id);
    const status = order && NEXT[order.status];
    if (!order || !status) return fail("cannot advance");
    try {
      await this.orders.save({ ...order, status });
      return ok({ ...order, status });
    } catch (error) {
      this.logger.error("not saved", { id, error });
      return fail(error instanceof Error ? error.message : "unknown");
    }
  }

  async list(customer: string | undefined, page: number): Promise<Page<Order${id}>> {
    const found = await this.orders.search(customer);
    return pageOf(found.toSorted((one, other) => total${id}(other) - total${id}(one)), page);
  }
}
`;
}

function report(id: string): string {
  return `import { groupBy } from "../shared/collections.js";
import type { Page } from "../shared/types.js";
import { type Order${id}, total${id} } from "./model.js";

const cell = (text: string): string => (/[",\\n]/.test(text) ? \`"\${text.replaceAll('"', '""')}"\` : text);

export function csv${id}({ items }: Page<Order${id}>): string {
  const rows = [["customer", "orders", "cents"]];
  for (const [customer, orders] of groupBy(items, (order) => order.customer)) {
    let cents = 0;
    for (const order of orders) if (order.status !== "draft") cents += total${id}(order);
    rows.push([customer, String(orders.length), String(cents)]);
  }
  return rows.map((row) => row.map(cell).join(",")).join("\\n");
}
`;
}

function routes(id: string, hasFault: boolean): string {
  const imports = `import { add, product } from "eslint-plugin-product-types/core";\n`;
  const fault = `\nexport const stamp${id} = () => add(product(new Date(0)), new Date());\n`;
  return `${hasFault ? imports : ""}import type { Reply, Result, Router } from "../shared/types.js";
import { csv${id} } from "./report.js";
import type { Service${id} } from "./service.js";

function reply<T>(result: Result<T>, status = 200): Reply {
  return result.ok ? { status, body: result.value } : { status: 400, body: { error: result.error } };
}

export function mount${id}(router: Router, service: Service${id}): void {
  router.on("POST", "/orders${id}", async ({ body }) => reply(await service.create(body), 201));
  router.on("POST", "/orders${id}/:id", ({ params }) => service.advance(Number(params.id)).then((result) => reply(result)));
  router.on("GET", "/orders${id}", async ({ query }) => {
    const page = await service.list(query.get("customer") ?? undefined, Number(query.get("page") ?? 0));
    return { status: 200, body: query.has("csv") ? csv${id}(page) : page };
  });
}
${hasFault ? fault : ""}`;
}

/** Gives a file a type with a product in it, so that the rules must ask of each of its functions whether to skip it. */
const USE_OF_THE_SESSION = `
import type { Session } from "../shared/types.js";

export const idOf = (session: Session): string => session.id;
`;

export function generateOrdinaryApp(usesSessionEverywhere = false): Record<string, string> {
  const files: Record<string, string> = {
    "src/shared/types.ts": TYPES,
    "src/shared/session.ts": SESSION,
    "src/shared/collections.ts": COLLECTIONS,
  };
  for (let feature = 0; feature < FEATURES; feature++) {
    const id = String(feature);
    for (const [name, write] of Object.entries({ model, repository, service, report, routes }))
      files[`src/feature${id}/${name}.ts`] =
        write(id, isFaulty(feature)) + (usesSessionEverywhere ? USE_OF_THE_SESSION : "");
  }
  return files;
}
