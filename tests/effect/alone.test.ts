import { afterAll, expect, it } from "vitest";
import { TestProject } from "../support/project.js";

// Most functions that use Effect are not run. Each of these has nothing in it but its fault to say that it must be.

const START = `import { Context, Effect, Layer, flow, pipe, identity } from "effect";
import * as All from "effect";
class Port extends Context.Service<Port, number>()("Port") {}
class Host extends Context.Service<Host, string>()("Host") {}
const HostLive = Layer.succeed(Host, "localhost");
type C = Context.Context<never>;
const hostOf = (c: C) => Context.getUnsafe(c, Host);
const viaOptions = (o: { c: C }) => hostOf(o.c);
const withPort = Context.add(Port, 1);
const portStep = (n: number) => Context.add(Port, n);
const ports = Context.make(Port, 1);
const { Context: Renamed } = All;
class Holder { constructor(readonly c: C) {} host() { return hostOf(this.c); } }
class Eager { readonly h: string; constructor(c: C) { this.h = hostOf(c); } }
class Heir extends Eager {}
interface Api { host(c: C): string }
const api: Api = { host: (c) => hostOf(c) };
const plain = { host: (c: C) => hostOf(c) };
const curried = (n: number) => (c: C) => hostOf(c) + String(n);
const same = (p: number) => p;
class Reader implements Api { host(c: C) { return this.inner(c); } inner(c: C) { return hostOf(c); } }
const openApi = (): Api => new Reader();
const opened = openApi();
const apply = (c: C, f: (c: C) => string) => f(c);
const extended = (c: C) => Context.add(c, Port, 1);
const viaPattern = ({ c }: { c: C }) => hostOf(c);
const viaRest = (...cs: C[]) => cs.map(hostOf);
function myPipe<A, B>(a: A, f: (a: A) => B) { return f(a); }
`;

const FAULTY = {
  absent: [
    "() => opened.host(Context.empty())",
    "() => openApi().host(Context.empty())",
    "function () { const a: Api = new Reader(); return a.host(Context.empty()); }",
    "() => apply(Context.empty(), hostOf)",
    "() => hostOf(extended(Context.empty()))",
    "() => viaPattern({ c: Context.empty() })",
    "() => viaRest(Context.empty())",
    "() => myPipe(Context.empty(), hostOf)",
    "() => new Reader().host(Context.empty())",
    "() => hostOf(Context.empty())",
    "() => hostOf(Context.make(Port, 1))",
    "() => viaOptions({ c: Context.empty() })",
    "function () { const c = Context.empty(); return hostOf(c); }",
    "function () { const c = Context.empty(); return viaOptions({ c }); }",
    "function () { let c: C; c = Context.empty(); return hostOf(c); }",
    "() => Context.empty().pipe(hostOf)",
    "() => pipe(Context.empty(), Context.add(Port, 1), hostOf)",
    "() => pipe(Context.empty(), (c) => Context.getUnsafe(c, Host))",
    "() => new Holder(Context.empty()).host()",
    "() => new Eager(Context.empty())",
    "() => new Heir(Context.empty())",
    "() => api.host(Context.empty())",
    "() => plain.host(Context.empty())",
    "() => [Context.empty()].map(hostOf)",
    "() => Promise.resolve(Context.empty()).then(hostOf)",
    "(c: C) => hostOf(Context.omit(Host)(c))",
    "(c: C) => c.pipe(Context.omit(Host), hostOf)",
    "() => hostOf(Context.add(ports, Port, 2))",
    "(f: boolean) => hostOf(f ? Context.empty() : Context.make(Port, 1))",
    "function () { const c = Context.empty(); return () => Context.getUnsafe(c, Host); }",
    "function () { const [c] = [Context.empty()] as const; return hostOf(c); }",
    "function () { for (const c of [Context.empty()]) hostOf(c); }",
    "() => curried(1)(Context.empty())",
    "() => hostOf(identity(Context.empty()))",
    "() => hostOf(Context.merge(ports, ports))",
    "function (c: C = Context.empty()) { return hostOf(c); }",
    "function () { const o: { c?: C } = {}; o.c = Context.empty(); return hostOf(o.c); }",
    "() => hostOf.call(undefined, Context.empty())",
    "async () => hostOf(await Context.empty())",
    "() => hostOf(Port.context(1))",
    "() => flow(Context.omit(Host), hostOf)(Context.empty())",
    "(c: C) => flow(Context.omit(Host), hostOf)(c)",
    "() => hostOf(...([Context.empty()] as const))",
  ],
  addedTwice: [
    "(c: C) => c.pipe(withPort, Context.add(Port, 2))",
    "(c: C) => c.pipe(portStep(1), Context.add(Port, 2))",
    "() => Context.empty().pipe(withPort, withPort)",
    "(c: C) => Context.add(withPort(c), Port, 2)",
    "(c: C) => withPort(Context.add(c, Port, 2))",
    "(c: C) => Context.add(Context.add(c, Port, 1), Port, 2)",
    "(c: C) => Context.add(Port, 2)(Context.add(Port, 1)(c))",
    '() => Context.make(Port, 1).pipe(Context.add(Host, "h"), Context.add(Port, 2))',
    "() => flow(Context.add(Port, 1), Context.add(Port, 2))",
    "function (c: C) { const s = Context.add(Port, 1); return c.pipe(s, s); }",
    "function (c: C) { const K = Port; return c.pipe(Context.add(K, 1), Context.add(Port, 2)); }",
    "function (c: C) { const steps = [Context.add(Port, 1), Context.add(Port, 2)] as const; return c.pipe(...steps); }",
    "(c: C) => pipe(Context.add(c, Port, 1), Context.add(Port, 2))",
    "(c: C) => pipe(withPort(c), Context.add(Port, 2))",
    "() => Port.context(1).pipe(Context.add(Port, 2))",
    "(c: C) => Context.add(c.pipe(withPort), Port, 2)",
    "(c: C) => Renamed.add(Renamed.add(c, Port, 1), Port, 2)",
  ],
  providedTwice: [
    "(e: Effect.Effect<void>) => Effect.provideService(Port, 2)(Effect.provideService(Port)(1)(e))",
    "(e: Effect.Effect<void>) => e.pipe(Effect.provideService(Port, 1)).pipe(Effect.provideService(Port, 2))",
  ],
  writtenBack: [
    "(c: Context.Context<Port>) => Context.add(c, Port, Context.get(c, Port))",
    "function (c: Context.Context<Port>) { const p = Context.get(c, Port); return c.pipe(Context.add(Port, p)); }",
  ],
  discarded: [
    "function () { extended(Context.empty()); }",
    'function () { extended(Context.empty()).pipe(Context.add(Host, "h")); }',
    "function (c: C) { c.pipe(Context.add(Port, 1)); }",
    "function (c: C) { Context.add(Port, 1)(c); }",
    "function (c: C) { Context.add(Port, 1); return c; }",
    "function (cs: C[]) { cs.forEach(Context.add(Port, 1)); }",
    "function (cs: C[]) { cs.forEach((c) => Context.add(c, Port, 1)); }",
    "function (cs: C[]) { cs.map((c) => Context.add(c, Port, 1)); }",
    'function (c: C) { const d = Context.add(c, Port, 1); Context.add(d, Host, "h"); }',
    "function (c: C, f: boolean) { f && Context.add(c, Port, 1); }",
    "function (c: C) { pipe(c, Context.add(Port, 1), identity); }",
    "function (c: C) { Renamed.add(c, Port, 1); }",
    "function (c: C) { Context.empty(); }",
    'function (c: C) { withPort(Context.add(c, Host, "h")); }',
    'function (c: C) { Context.add(c, Host, "h").pipe(withPort); }',
    'function (c: C) { Context.add(c, Port, 1).pipe(Context.add(Host, "h")); }',
    "function () { Layer.updateService(HostLive, Port, (p) => p + 1); }",
    "function () { HostLive.pipe(Layer.updateService(Port, (p) => p + 1)); }",
  ],
  lostUpdate: [
    "function (c: C) { c = c.pipe(Context.add(Port, 1)); }",
    "function (c: C) { const d = Context.add(c, Port, 1); }",
    "function (c: C) { c = Context.add(c, Port, 1); }",
    "function (c: C) { const d = Context.add(c, Port, 1); return c; }",
    "function (c: C) { const d = pipe(c, Context.add(Port, 1)); }",
    "function (c: C) { let d: C = c.pipe(Context.add(Port, 1)); d = c; return d; }",
    "function (o: { c: C }, c: C) { o.c = Context.add(c, Port, 1); o.c = c; }",
  ],
  identity: [
    "() => Layer.updateService(HostLive, Port, (p) => p)",
    "() => HostLive.pipe(Layer.updateService(Port, identity))",
    "(e: Effect.Effect<void>) => e.pipe(Effect.updateService(Port, (p) => { const q = p; return q; }))",
    "(e: Effect.Effect<void>) => Effect.updateService(e, Port, same)",
  ],
};

const project = new TestProject({ "app.ts": START });
afterAll(() => project.remove());

it.each(Object.entries(FAULTY))("finds %s in a function that has nothing else of interest", (messageId, functions) => {
  const text = START + functions.map((code, at) => `export const f${String(at)} = ${code};\n`).join("");
  const first = START.split("\n").length;
  const reports = project.lint("app.ts", text).map((one) => [functions[one.line - first], one.messageId]);
  expect(reports).toEqual(functions.map((code) => [code, messageId]));
});
