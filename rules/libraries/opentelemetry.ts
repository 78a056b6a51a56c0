import { eachOf, type Library, type Operation, ownedBy, PLAIN_WORDING } from "./library.js";

const set: Operation = { kind: "set", roles: ["key", "value"] };
const remove: Operation = { kind: "remove", roles: ["key"] };
const read: Operation = { kind: "read", roles: ["key"] };
const copy: Operation = { kind: "copy", roles: [] };
const extract: Operation = { kind: "copy", roles: ["subject", "other", "other"] };

/** The functions that set, delete and get one well-known value of a context. */
function slot(key: string, setters: string, remover: string, getters: string): Record<string, Operation> {
  return {
    ...eachOf(setters, { kind: "set", roles: ["subject", "value"], key }),
    [remover]: { kind: "remove", roles: ["subject"], key },
    ...eachOf(getters, { kind: "read", roles: ["subject"], key }),
  };
}

export const openTelemetry: Library = {
  packages: [
    "@opentelemetry/api",
    "@opentelemetry/core",
    "@opentelemetry/propagator-b3",
    "@opentelemetry/propagator-jaeger",
  ],
  operations: {
    ...ownedBy(["Context"], { setValue: set, deleteValue: remove, getValue: read }),
    ...ownedBy(["Baggage"], { setEntry: set, removeEntry: remove, getEntry: read, removeEntries: copy, clear: copy }),
    ...ownedBy(["TraceState"], { set: { ...set, ignoresInvalid: true }, unset: remove, get: read }),
    ...ownedBy(["TraceAPI"], slot("span", "setSpan setSpanContext", "deleteSpan", "getSpan getSpanContext")),
    ...ownedBy(["PropagationAPI"], slot("baggage", "setBaggage", "deleteBaggage", "getBaggage")),
    ...slot("suppressed", "suppressTracing", "unsuppressTracing", "isTracingSuppressed"),
    ...slot("RPC metadata", "setRPCMetadata", "deleteRPCMetadata", "getRPCMetadata"),
    ...ownedBy(
      [
        "PropagationAPI",
        "W3CTraceContextPropagator",
        "W3CBaggagePropagator",
        "CompositePropagator",
        "B3Propagator",
        "B3SinglePropagator",
        "B3MultiPropagator",
        "JaegerPropagator",
      ],
      { extract },
    ),
    "TextMapPropagator.extract": { ...extract, mayHaveSideEffects: true },
    "ContextAPI.active": { kind: "read", roles: [] },
    "ContextAPI.with": { kind: "run", roles: ["subject", "callback"] },
  },
  containers: ["Context", "Baggage", "TraceState"],
  secondPart: "replaces",
  absentPart: "undefined",
  wording: {
    ...PLAIN_WORDING,
    container: "Context",
    immutable: "OpenTelemetry never changes a context, baggage or trace state in place",
    // Assigning a context does not make it active.
    useOf: { Context: "Run the code that needs it inside `context.with(result, …)`" },
  },
};
