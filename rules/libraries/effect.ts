import { eachOf, type KeyMembers, type Library, type Operation, ownedBy, PLAIN_WORDING } from "./library.js";

const makeKey: Operation = { kind: "makeKey", roles: ["other"] };
const get: Operation = { kind: "read", roles: ["subject", "key"], piped: "optionally" };
const add: Operation = { kind: "set", roles: ["subject", "key", "value"], piped: "optionally" };
const provide: Operation = { kind: "provide", roles: ["subject", "key", "value"], piped: "optionally" };
const updateService: Operation = { kind: "updateProvided", roles: ["subject", "key", "callback"], piped: "optionally" };
const identity: Operation = { kind: "identity", roles: ["subject"] };
const check: Operation = { ...identity, piped: "always" };
const flow: Operation = { kind: "flow", roles: ["items"] };
const pure: Operation = { kind: "pure", roles: [] };
const builtOnce: Operation = { ...pure, builtOnce: "always" };

/** `provide` merges the layers of an array, and does not merge them with its subject. */
const provideLayers: Operation = { kind: "mergeRecipes", roles: ["other", "item"] };

function layerMerges(when: Operation["builtOnce"]): Record<string, Operation> {
  return {
    merge: { kind: "mergeRecipes", roles: ["subject", "item"], piped: "optionally", builtOnce: when },
    mergeAll: { kind: "mergeRecipes", roles: ["items"], builtOnce: when },
    ...eachOf("provide provideMerge", { ...provideLayers, builtOnce: when }),
    ...eachOf("withSpan withParentSpan", { ...pure, builtOnce: when }),
    updateService: { ...updateService, builtOnce: when },
  };
}

/** Early betas of Effect 4 call the module `ServiceMap`. */
const CONTEXTS = ["Context", "ServiceMap"];

const shared: Record<string, Operation> = {
  ...ownedBy(CONTEXTS, {
    ...eachOf("Tag GenericTag Service Reference", makeKey),
    ...eachOf("get unsafeGet getUnsafe", get),
    empty: { kind: "empty", roles: [] },
    make: { kind: "part", roles: ["key", "value"] },
    add,
    merge: { kind: "combine", roles: ["subject", "item"], piped: "optionally" },
    mergeAll: { kind: "combine", roles: ["items"] },
    pick: { kind: "pick", roles: ["subject", "keys"], lenient: true, piped: "always" },
    omit: { kind: "remove", roles: ["subject", "keys"], lenient: true, piped: "always" },
    mutate: { ...pure, mutates: true },
    "*": pure,
  }),
  ...ownedBy(
    ["Tag", "Service", "Reference"],
    eachOf("context serviceMap", { kind: "part", roles: ["value"], receiver: "key" }),
  ),
  ...ownedBy(["Effect", "Stream", "Channel", "Sink", "Micro", "STM", "Schedule"], {
    provideService: provide,
    ...eachOf("provideServiceEffect provideServiceStream provideServiceSTM", { ...provide, acquires: true }),
    updateService,
  }),
  // A runtime holds a context, so the last service wins, unlike with the other `provideService` functions.
  "Runtime.provideService": add,
  ...ownedBy(["Effect"], {
    ...eachOf("Tag Service", makeKey),
    ...eachOf("fn fnUntraced fnUntracedEager", flow),
    provide: provideLayers,
    updateServiceScoped: { kind: "updateProvided", roles: ["key", "callback", "other"], receiver: "other" },
  }),
  ...ownedBy(["Function"], { pipe: { kind: "pipe", roles: ["subject", "items"] }, flow, identity }),
  "Pipeable.pipe": { kind: "pipe", roles: ["items"], receiver: "subject" },
};

function describeEffect(versions: RegExp, layers: Record<string, Operation>, keys: Partial<KeyMembers> = {}): Library {
  const operations = { ...shared, ...ownedBy(["Layer"], layers) };
  const modules = new Set(Object.keys(operations).map((name) => name.split(".")[0]));
  return {
    packages: ["effect"],
    versions,
    modules: new RegExp(`^(?:src|dist|dist/dts)/(${[...modules].join("|")})\\.(?:d\\.)?ts$`),
    operations,
    containers: [...CONTEXTS, "Layer"],
    secondPart: "replaces",
    absentPart: "throws",
    repeatsAreDuplicates: true,
    keyMembers: {
      brand: "Identifier",
      id: "key",
      value: "Service",
      identifier: "Identifier",
      fallback: "defaultValue",
      matchBy: "id",
      ...keys,
    },
    wording: {
      ...PLAIN_WORDING,
      container: "Context",
      part: "service",
      key: "tag",
      id: "id",
      recipe: "layer",
      absent: 'Effect throws "Service not found" here.',
      supply: "Add the service, or use `Context.getOption`.",
      immutable: "Effect never changes a context or layer in place",
    },
  };
}

/** Effect 4 memoizes only the layers from some constructors. Any other layer is built each time that it is listed. */
function layersOfEffect4(merges: Operation["builtOnce"]): Record<string, Operation> {
  return {
    ...layerMerges(merges),
    ...eachOf("effect effectDiscard effectContext effectServices fromBuildMemo suspend span parentSpan", builtOnce),
    ...eachOf("sync syncContext syncServices succeed succeedContext succeedServices mock", builtOnce),
    ...eachOf("satisfiesSuccessType satisfiesErrorType satisfiesServicesType", check),
    orDie: { ...pure, builtOnce: "likeItsInputs" },
    "*": pure,
  };
}

/** Effect's descriptions by version. The first whose pattern matches the installed version applies. */
export const effect: readonly Library[] = [
  describeEffect(
    /^3\./,
    {
      ...layerMerges("always"),
      ...eachOf("ensureSuccessType ensureErrorType ensureRequirementsType", check),
      fresh: pure,
      "*": builtOnce,
    },
    { sharesFallbacks: true, recipes: ["Default", "DefaultWithoutDependencies"] },
  ),
  describeEffect(/^4\.0\.[0-5](?!\d)/, layersOfEffect4("likeItsInputs")),
  describeEffect(/^4\./, layersOfEffect4("always")),
];
