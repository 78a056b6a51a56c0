import { runInThisContext } from "node:vm";
import lodash from "lodash";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { product } from "eslint-plugin-product-types/core";
import { Animal, faultOf, keysOf, manyKeys, untyped, valuesOf } from "./model.js";

type Decorator = (Class: any) => any;

function wrap(Class: any) {
  function Wrapper(...args: unknown[]) {
    return Reflect.construct(Class, args, new.target);
  }
  Wrapper.prototype = Class.prototype;
  return Wrapper;
}

const DECORATORS: [string, Decorator][] = [
  ["a proxy", (Class) => new Proxy(Class, {})],
  ["a wrapper", wrap],
  ["a wrapper that becomes the `constructor`", (Class) => (Class.prototype.constructor = wrap(Class))],
  ["a proxy of a wrapper", (Class) => new Proxy(wrap(Class), {})],
];

/** A class before and after `decorator`, as TypeScript applies it. */
function decorate(decorator: Decorator, experimentalDecorators: boolean): { Original: any; Service: any } {
  const source = "(decorator, Base) => { @decorator class Service extends Base {} return Service; }";
  const compilerOptions = { target: ts.ScriptTarget.ES2022, experimentalDecorators };
  const { outputText } = ts.transpileModule(`result = ${source}`, { compilerOptions });
  const make = runInThisContext(`(() => { let result; ${outputText}; return result; })()`);
  let Original: unknown;
  const Service = make((Class: unknown) => decorator((Original = Class)), Animal);
  return { Original, Service };
}

describe.each([
  ["standard", false],
  ["experimental", true],
])("with %s decorators", (_, isExperimental) => {
  describe.each(DECORATORS)("a class that is replaced by %s", (_, decorator) => {
    const { Original, Service } = decorate(decorator, isExperimental);
    const service = new Service();

    it.each([0, 200])("finds its own instance, beside %i other parts", (others) => {
      const rest = manyKeys(others).map((own) => untyped.part(own, 0));
      expect(Service).not.toBe(Original);
      for (const item of [service, untyped.part(Service, service), untyped.part(Original, service)])
        for (const Key of [Service, Original, Animal])
          expect(untyped.read(untyped.product(item, ...rest), Key)).toBe(service);
    });

    it("is one key with the original in every write", () => {
      const [p, double] = [untyped.product(service, 1), { legs: 0 }];
      expect(valuesOf(untyped.set(p, Service, double))).toEqual([double, 1]);
      expect(valuesOf(untyped.override(p, untyped.part(Service, double)))).toEqual([double, 1]);
      expect(untyped.remove(p, Service)).toEqual(product(1));
      expect(valuesOf(untyped.pick(p, Service, Original))).toEqual([service]);
      expect(untyped.updateAll([service, 1], Service, () => 0)).toEqual([0, 1]);
      for (const Key of [Service, Original])
        expect(faultOf(() => untyped.add(p, untyped.part(Key, double))).code).toBe("DUPLICATE_PART");
    });

    it("is one key with the original under deep equality and in a deep copy", () => {
      expect(untyped.part(Service, service)).toStrictEqual(untyped.part(Original, service));
      expect(untyped.has(lodash.cloneDeep(untyped.product(service)), Service)).toBe(true);
    });

    it("finds a subclass, but prefers its own instance", () => {
      const special = new (class extends Service {})();
      expect(untyped.read(untyped.product(special), Service)).toBe(special);
      expect(untyped.read(untyped.product(special, service), Service)).toBe(service);
    });

    it("iterates as the constructor that was used first", () => {
      const fresh = decorate(decorator, isExperimental);
      for (const Key of [fresh.Service, fresh.Original]) expect(keysOf(untyped.part(Key, 1))[0]).toBe(fresh.Service);
    });

    it("stays apart from another class of its name", () => {
      expect(untyped.has(untyped.product(service), decorate(decorator, isExperimental).Service)).toBe(false);
    });
  });
});
