import type TS from "typescript";
import { calleeName, writtenCall } from "../types/library-calls.js";
import type { PartKey } from "../types/keys/comparison.js";
import { typeAt } from "../types/symbols.js";
import { isCertain, isTwin } from "../flow/analysis.js";
import { contentsOfType } from "../flow/by-type.js";
import { find, mayBeOfSubclass, provablyLacks } from "../flow/contents.js";
import type { Violation } from "../flow/failures.js";
import type { OperationCall, Run, CallSite } from "../flow/frame.js";
import type { Argument, Contents, Part } from "../flow/values.js";
import { addTo } from "../syntax/groups.js";
import { contains } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Fault } from "./fault.js";
import type { Flow } from "./flow.js";

type Link = NonNullable<Violation["inside"]>;

function linksOf(violation: Violation): Link[] {
  const links: Link[] = [];
  for (let link = violation.inside; link; link = link.violation.inside) links.push(link);
  return links;
}

/** The faults of the operations that fail on some path of a run. */
export function failuresOf(flow: Flow, run: Run): Fault[] {
  const groups = new Map<TS.Node, { violation: Violation; site: CallSite | undefined; helper: string | undefined }[]>();
  const calls = flow.allCallsOf(run);
  for (const { violation, site } of run.findings) {
    if (calls && !calls.findings.some((other) => isTwin(other.violation, violation))) continue;
    const { node, helper } = blame(violation, site);
    if (node) addTo(groups, node, { violation, site, helper });
  }
  return [...groups].flatMap(([node, all]) =>
    [...new Set(all.map(({ violation }) => violation.detail.kind))].flatMap((kind): Fault[] => {
      const found = all.filter(
        ({ violation }) => violation.detail.kind === kind && !isToldInside(flow, run, violation, node),
      );
      const [first] = found.toSorted((one, other) => Number(one.violation.isGuess) - Number(other.violation.isGuess));
      if (!first) return [];
      const { violation, helper } = first;
      const isPresent = isCertain(
        run,
        found.flatMap((one) => (mayDifferInClass(flow, one.violation) ? [] : one.violation.pathNodes)),
      );
      if (violation.isGuess && !isPresent) return [];
      const call =
        violation.node === node && violation.call && violation.at && contains(violation.at, violation.call.node)
          ? violation.call
          : undefined;
      const tries = violation.at ? flow.sitesAt(violation.at) : [];
      const contents = found.flatMap((one) =>
        one.violation.detail.kind === "keyLeftOut" ? one.violation.detail.contents : [],
      );
      const fault = {
        call,
        ...violation.detail,
        ...(kind === "keyLeftOut" && { contents }),
        node,
        helper,
        site:
          call?.node ??
          (violation.at && contains(violation.at, node) && isHandedOn(node, first.site) ? node : violation.at),
        isOnlyPossible: !isPresent && !isUnlisted(flow, violation) && kind !== "keyLeftOut",
        isOnSomePaths: !isPresent || tries.some((site) => !found.some((one) => one.site === site)),
      } as Fault;
      return kind === "noSuchElement" && fault.isOnSomePaths ? [] : [fault];
    }),
  );
}

/** Values of a base class, or of an unknown constructor, that one call adds round by round are each of another class, as a rule. */
function mayDifferInClass({ project }: Flow, { detail }: Violation): boolean {
  if (detail.kind !== "duplicate") return false;
  const { first, second } = detail;
  const isOfUnknownClass = ({ key, storage, actual, value }: Part): boolean =>
    storage === "loose" &&
    !actual &&
    key.kind === "class" &&
    value?.kind === "object" &&
    value.form === "instance" &&
    !value.key;
  const isOpen = (part: Part): boolean => isOfUnknownClass(part) || mayBeOfSubclass(project, part);
  return first.from === second.from && isOpen(first) && isOpen(second);
}

/** Each stage of a pipe is a call of its own. */
function isHandedOn(node: TS.Node, site: CallSite | undefined): boolean {
  return site?.stages?.slice(1).some((stage) => stage.node === node) ?? false;
}

/** The smallest node of the code under analysis that leads to a failure. */
function blame(violation: Violation, site: CallSite | undefined): { node: TS.Node | undefined; helper?: string } {
  const { at, detail } = violation;
  if (!violation.inside || !at)
    return { node: violation.node && at && contains(at, violation.node) ? violation.node : (spreadIn(site) ?? at) };
  const isInside = (node: TS.Node | undefined): node is TS.Node =>
    node !== undefined && node !== at && contains(at, node);
  const links = linksOf(violation).reverse();
  if (isInside(violation.node) && !links.some(({ body }) => body && !isInside(body.unit)))
    return { node: violation.node };
  for (const { body, mention, violation: inner } of links) {
    // Code that is written in place is reported in place.
    if (body && isInside(inner.at) && isInside(body.unit))
      return { node: inner.inside ? inner.at : (inner.node ?? inner.at) };
    if (isInside(mention)) return { node: mention, helper: calleeName(mention) };
  }
  const isContainer = ({ value }: Argument): boolean =>
    value.kind === "object" && (value.form === "container" || Boolean(value.typed?.length));
  const isCause =
    detail.kind === "keylessValue"
      ? (one: Argument): boolean => !isContainer(one) && !(one.value.kind === "literal" && one.value.value != null)
      : isContainer;
  return {
    node: site?.args.findLast((one) => isInside(one.node) && isCause(one))?.node ?? at,
    helper: calleeName(at),
  };
}

function spreadIn(site: CallSite | undefined): TS.Node | undefined {
  const instruction = site?.instruction;
  return instruction?.op === "call" ? instruction.detail.args.find(ts.isSpreadElement) : undefined;
}

/** A fault that a helper has whatever it is given is reported there, and not at each call. */
function isToldInside({ analysis }: Flow, run: Run, violation: Violation, node: TS.Node): boolean {
  return linksOf(violation).some(({ body }) => {
    const own =
      body && !contains(body.unit, node)
        ? analysis.summaryOf(body)?.faults.filter((fault) => isTwin(fault.violation, violation))
        : [];
    // One that is only possible there may be certain here.
    return (
      own?.some((fault) => fault.isCertain || (!fault.violation.isGuess && !isCertain(run, violation.pathNodes))) ??
      false
    );
  });
}

/** A read of a part that the product's type does not list is a fault on however few paths it throws. */
function isUnlisted({ project, operationCalls }: Flow, { detail, call, inside }: Violation): boolean {
  if (detail.kind !== "absent" || inside || !call?.subject || !call.library.typeMembers) return false;
  // The compiler's narrowing by `has` may have dropped the member of a union that lacks it.
  if (detail.contents.rest === "unlisted") return true;
  const listed = contentsOfType(project, typeAt(project, call.subject), call.subject);
  const lacksAny = (contents: Contents, wanted: readonly { key: PartKey }[]): boolean =>
    wanted.some(({ key }) => find(project, contents, key).length === 0);
  // Where the compiler has merged look-alikes, the type is that of only some paths, and says nothing of the others.
  const isMerged = operationCalls
    .get(call.node)
    ?.some(
      ({ contents }) =>
        contents && !lacksAny(contents, detail.wanted) && listed.every(({ parts }) => lacksAny(contents, parts)),
    );
  return !isMerged && listed.some((contents) => lacksAny(contents, detail.wanted));
}

/** A lenient call that can never find its part. */
export function neverPresent(
  { project }: Flow,
  node: TS.CallExpression,
  all: readonly OperationCall[],
): Fault | undefined {
  const [first] = all;
  if (
    !first?.called.operation.lenient ||
    !first.called.library.typeMembers ||
    !["read", "update"].includes(first.called.operation.kind)
  )
    return undefined;
  const applied = all.filter(({ contents }) => contents);
  const isIdle = ({ contents, keys: [use] }: OperationCall): boolean =>
    contents?.parts.every(({ presence }) => presence === "definite") === true &&
    use !== undefined &&
    provablyLacks(project, contents, use.key);
  const { contents, keys, operands } = applied[0] ?? {};
  const wanted = keys?.[0];
  // A step with a name of its own may be used elsewhere too.
  const isInPlace = !first.operands.isStep || ts.isCallExpression(node.parent);
  const key = operands?.keys[0]?.node;
  if (!contents || !wanted || !key || !isInPlace || !applied.every(isIdle)) return undefined;
  return { kind: "neverPresent", node: key, site: node, call: writtenCall(first.called, node), wanted, contents };
}
