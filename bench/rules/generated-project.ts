// An application made of features. Each has a model, helpers and handlers, and builds on features before it.

const CORE = '"eslint-plugin-product-types/core"';
const FP = '"eslint-plugin-product-types/fp"';

export const FILES_PER_FEATURE = 10;

/** The one fault in each feature, by which a run shows that it checked something. */
const FAULT = (id: string): string => `
export function legacy${id}(): number {
  return read(product(new Price${id}(1)), Weight${id}).amount;
}
`;

function model(id: string): string {
  return `import { key } from ${CORE};

export interface Settings${id} {
  readonly retries: number;
  readonly verbose: boolean;
  readonly tags: readonly string[];
}

export class Account${id} {
  constructor(
    readonly name: string,
    readonly visits: number,
    readonly feature${id} = true,
  ) {}

  visited(): Account${id} {
    return new Account${id}(this.name, this.visits + 1);
  }
}

export class Price${id} {
  constructor(readonly amount: number) {}
}

export class Weight${id} {
  constructor(readonly amount: number) {}
}

export class Journal${id} {
  constructor(readonly lines${id}: readonly string[] = []) {}

  with(line: string): Journal${id} {
    return new Journal${id}([...this.lines${id}, line]);
  }
}

export const Config${id} = key("Config${id}").of<Settings${id}>();
export const Locale${id} = key("Locale${id}").of<string>();

export const DEFAULTS${id}: Settings${id} = { retries: 3, verbose: false, tags: ["default"] };
`;
}

function helpers(id: string, parent: string | undefined): string {
  return `import { add, has, part, product, read, set, update, type AnyProduct, type Has, type Product } from ${CORE};
import { Account${id}, Config${id}, DEFAULTS${id}, Journal${id}, Locale${id}, Price${id} } from "./model.js";
${parent === undefined ? "" : `import { ensureJournal${parent}, log${parent} } from "../feature${parent}/helpers.js";\n`}
export type State${id} = Product<[Account${id}, Journal${id}, Price${id}, typeof Config${id}]>;

export function start${id}(name: string): State${id} {
  return product(new Account${id}(name, 0), new Journal${id}(), new Price${id}(0), part(Config${id}, DEFAULTS${id}));
}

export const log${id} = <P extends Has<Journal${id}>>(p: P, line: string): P =>
  update(p, Journal${id}, (journal) => journal.with(line));

export function visit${id}<P extends Has<Account${id}> & Has<Journal${id}>>(p: P): P {
  const visited = update(p, Account${id}, (account) => account.visited());
  return log${id}(visited, \`visit by \${read(visited, Account${id}).name}\`);
}

export function ensureJournal${id}<P extends AnyProduct>(p: P): P & Has<Journal${id}> {
  return has(p, Journal${id}) ? p : add(p, new Journal${id}());
}

export const localize${id} = <P extends AnyProduct>(p: P, locale: string) => add(p, part(Locale${id}, locale));

export function charge${id}<P extends Has<Price${id}>>(p: P, amount: number): P {
  const charged = set(p, Price${id}, new Price${id}(read(p, Price${id}).amount + amount));
  return ${parent === undefined ? "charged" : `log${parent}(ensureJournal${parent}(charged), "charged")`};
}
`;
}

function handlerImports(id: string): string {
  return `import { has, merge, pick, product, read, readIfPresent, update, type Has } from ${CORE};
import * as fp from ${FP};
import { charge${id}, localize${id}, log${id}, start${id}, visit${id}, type State${id} } from "./helpers.js";
import { Account${id}, Config${id}, Journal${id}, Locale${id}, Price${id}, Weight${id} } from "./model.js";
`;
}

function handler(id: string, name: string): string {
  return `
interface Order${name} {
  readonly customer: string;
  readonly items: readonly { readonly sku: string; readonly cents: number; readonly grams: number }[];
  readonly locale?: string;
}

function totals${name}({ items }: Order${name}): { cents: number; grams: number } {
  const priced = items.filter((item) => item.cents > 0 && item.sku.trim() !== "");
  return {
    cents: priced.reduce((sum, item) => sum + item.cents, 0),
    grams: Math.max(0, ...priced.map((item) => item.grams)),
  };
}

function shipping${name}(p: Has<Price${id}>): number {
  if (!has(p, Locale${id})) return 0;
  return read(p, Locale${id}).startsWith("en") ? read(p, Price${id}).amount / 10 : 5;
}

export function handle${name}(order: Order${name}): State${id} {
  const { cents, grams } = totals${name}(order);
  const opened = visit${id}(start${id}(order.customer));
  const weighed = merge(opened, product(new Weight${id}(grams), new Date(0)));
  const state = order.locale === undefined ? weighed : localize${id}(weighed, order.locale);
  const charged = charge${id}(state, cents + shipping${name}(state));
  const tuned = update(charged, Config${id}, (config) => ({ ...config, retries: config.retries + 1 }));
  return read(tuned, Config${id}).verbose ? log${id}(tuned, \`weighs \${String(read(tuned, Weight${id}).amount)}\`) : tuned;
}

export function itemize${name}(order: Order${name}): State${id} {
  let state = start${id}(order.customer);
  for (const item of order.items) {
    if (item.cents <= 0) continue;
    state = charge${id}(state, item.cents);
  }
  if (order.locale !== undefined) state = localize${id}(state, order.locale);
  return fp.pipe(
    state,
    visit${id},
    fp.update(Config${id}, (config) => ({ ...config, verbose: order.items.length > 9 })),
    (p) => log${id}(p, "itemized"),
  );
}

export class Report${name} {
  private readonly states: State${id}[] = [];

  async record(orders: AsyncIterable<Order${name}>): Promise<void> {
    for await (const order of orders) this.states.push(handle${name}(order));
  }

  lines(): string[] {
    return this.states.map((state) => {
      const brief = pick(state, Account${id}, Journal${id});
      const locale = readIfPresent(state, Locale${id}) ?? "none";
      return [read(brief, Account${id}).name, locale, ...read(brief, Journal${id}).lines${id}].join(", ");
    });
  }
}
`;
}

/** The files of an application with `features` features, and `handlersPerFile` handlers in each handler file. */
export function generateProject(features: number, handlersPerFile = 1): Record<string, string> {
  const files: Record<string, string> = {};
  for (let feature = 0; feature < features; feature++) {
    const id = String(feature);
    files[`src/feature${id}/model.ts`] = model(id);
    files[`src/feature${id}/helpers.ts`] = helpers(
      id,
      feature === 0 ? undefined : String(Math.floor((feature - 1) / 3)),
    );
    for (let file = 0; file < FILES_PER_FEATURE - 2; file++) {
      const handlers = Array.from({ length: file === 0 ? handlersPerFile : 1 }, (_, at) =>
        handler(id, `${id}_${String(file)}_${String(at)}`),
      );
      files[`src/feature${id}/handler${String(file)}.ts`] =
        handlerImports(id) + handlers.join("") + (file === 0 ? FAULT(id) : "");
    }
  }
  return files;
}
