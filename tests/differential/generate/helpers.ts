import type { Kind } from "../kinds.js";
import { chain } from "./chains.js";
import { coin } from "./conditions.js";
import type { Dice } from "./dice.js";
import { type Facts, join, type Need, typeOf, union } from "./facts.js";
import { branch, pairsOf, returned, typed, unlisted, withReturnType } from "./mark.js";
import { type Block, fresh, indent, plants, type Routine, type Scope, type Step } from "./scope.js";
import { statements } from "./statements.js";
import { chooseExpression } from "./steps.js";
import { chooseWritten, written } from "./values.js";

const FORMS = { function: 5, arrow: 5, method: 2, static: 1, property: 2, curried: 2, this: 2, request: 2, async: 8 };
type Form = keyof typeof FORMS;

interface Signature {
  readonly form: Form;
  readonly name: string;
  readonly declared: Need;
  readonly hasFlag: boolean;
  readonly returns: string | undefined;
}

function declarationOf({ form, name, declared, hasFlag, returns }: Signature, body: string[], members: string[]) {
  const type = typeOf(declared);
  const generics = declared.isGeneric ? `<P extends ${typeOf({ ...declared, isGeneric: false })}>` : "";
  const subject = form === "this" ? [] : form === "request" ? [`request: { context: ${type} }`] : [`p: ${type}`];
  const flag = hasFlag ? ["flag: boolean"] : [];
  const result = returns ? `: ${form === "async" ? `Promise<${returns}>` : returns}` : "";
  const signature = `${generics}(${[...subject, ...(form === "curried" ? [] : flag)].join(", ")})${result}`;
  const block = (head: string, end = "}") => [`${head} {`, ...indent(body), end];
  const arrow = (head: string) =>
    body.length === 1 ? [head + body.join("").slice("return".length)] : block(head, "};");
  const inClass = (lines: string[]) => [`export class ${name} {`, ...indent(lines), "}"];
  switch (form) {
    case "arrow":
      return arrow(`export const ${name} = ${signature} =>`);
    case "curried":
      return arrow(`export const ${name} = (${flag.join()}) => ${signature} =>`);
    case "method":
    case "static":
      return inClass(block(`${form === "static" ? "static " : ""}run${signature}`));
    case "this":
      return inClass([`constructor(public context: ${type}) {}`, ...block(`run${signature}`), ...members]);
    case "property":
      return [`export const ${name} = {`, ...indent(block(`run${signature}`, "},")), "};"];
    default:
      return block(`export ${form === "async" ? "async " : ""}function ${name}${signature}`);
  }
}

function callOf({ form, name, hasFlag }: Signature, flag: string): Pick<Step, "apply" | "asFunction"> {
  const [only, rest] = hasFlag ? [flag, `, ${flag}`] : ["", ""];
  switch (form) {
    case "this":
      return { apply: (p) => `new ${name}(${p}).run(${only})` };
    case "request":
      return { apply: (p) => `${name}({ context: ${p} }${rest})` };
    case "async":
      return { apply: (p) => `(await ${name}(${p}${rest}))` };
    case "curried":
      // A flag that is not a literal would be worked out once, however often the function is then called.
      return {
        apply: (p) => `${name}(${only})(${p})`,
        asFunction: only.includes("(") ? undefined : `${name}(${only})`,
      };
    default: {
      const callee =
        form === "method" ? `new ${name}().run` : form === "static" || form === "property" ? `${name}.run` : name;
      return { apply: (p) => `${callee}(${p}${rest})`, asFunction: hasFlag ? undefined : callee };
    }
  }
}

/** An export of the copy that is run. It calls the helper with what its type asks for, and what it may ask about. */
function probeOf(signature: Signature, { entry, asked, tried }: Routine, opening: string): string {
  const { keep } = signature.declared;
  const all = union(keep, [...asked], [...tried]);
  const isFirst = (kind: Kind) => all.find(({ identity }) => identity === kind.identity) === kind;
  const extras = all.filter((kind) => isFirst(kind) && !keep.includes(kind));
  // Parts that no guard asks about cannot change the path, so they come all together or not at all.
  const groups = [
    ...extras.filter((kind) => asked.has(kind)).map((kind) => [kind]),
    extras.filter((kind) => !asked.has(kind)),
  ];
  const given = `$.given(${[keep, ...groups.filter(({ length }) => length > 0)].map(pairsOf).join(", ")})`;
  const call = callOf(signature, "coin()").apply(given);
  return `«export const §${entry} = ${signature.form === "async" ? "async " : ""}() => {»${opening}«return ${call}; };»`;
}

/** The flag is tested once, since two tests of one flag are not independent in a run, as they are by definition. */
function underFlag(dice: Dice, block: Block, facts: Facts): Facts {
  const test = branch(block, dice.chance(25) ? "!flag" : "flag", { asksCaller: true });
  if (dice.chance(30)) {
    block.lines.push(`if (${test}) return ${returned(block.variable)};`);
    block.routine.exits.push(facts);
    return facts;
  }
  const inner = { ...block, isInBranch: true, lines: [] };
  const { text, after } = chooseExpression(dice, inner, facts, block.declared, block.variable);
  const assignment = `${block.variable} = ${typed(text, block.declared.keep)};`;
  block.lines.push(`if (${test}) {`, ...indent([...inner.lines, assignment]), "}");
  return join(facts, after);
}

/** Declares a function at the top of a file, and gives a call of it. */
export function newHelper(dice: Dice, caller: Scope, facts: Facts, need: Need): Step {
  const { draft } = caller;
  const style = dice.child("style");
  const isConcrete = !need.isGeneric;
  const form = style.weighted({
    ...FORMS,
    this: isConcrete && FORMS.this,
    request: isConcrete && FORMS.request,
    async: isConcrete && caller.mode === "async" && FORMS.async,
  });
  const isQuiet = form === "this" || form === "request";
  const isGeneric = !isQuiet && form !== "async" && (style.chance(55) || need.isGeneric);
  const keepsCaller = isGeneric && (need.isGeneric || !style.chance(15));
  const file = style.chance(35) ? "imported" : caller.routine.file;
  const keep = chooseWritten(dice.child("type"), caller, facts, keepsCaller ? { ...need, keep: [] } : need, 55);
  const declared = { keep, isGeneric };
  const entry = fresh(caller, "probe");
  const routine: Routine = {
    entry,
    file,
    isGeneric,
    asked: new Set(),
    tried: new Set(),
    exits: [],
    members: form === "this" ? [] : undefined,
    hasAskedCaller: false,
    adds: false,
  };
  const block: Block = {
    draft,
    routine,
    lines: [],
    room: caller.room - 1,
    mode: form === "async" ? "async" : "plain",
    repeats: caller.repeats,
    isInBranch: caller.isInBranch,
    isLastChance: caller.isLastChance,
    isQuiet,
    variable: isQuiet ? `${form}.context` : "p",
    declared,
    targets: [],
    canReturn: true,
  };

  const hasFlag = dice.chance(25);
  const result = { keep: keepsCaller ? keep : need.keep, isGeneric: keepsCaller };
  let inside: Facts = { ...facts, listed: keep };
  if (hasFlag) inside = underFlag(dice.child("flag"), block, inside);
  inside = statements(dice.child("body"), block, inside, isQuiet ? 2 : dice.oneOf([0, 0, 1, 2]));
  const named = chain(
    dice.child("chain"),
    block,
    { text: block.variable, after: inside },
    result,
    dice.chance(20) ? 1 : 0,
  );
  const isPlain = (hasFlag || block.lines.length > 1) && dice.chance(60);
  const last = isPlain ? named : chooseExpression(dice.child("result"), block, named.after, result, named.text);
  let end = join(last.after, ...routine.exits);
  let returns: string | undefined;
  if (style.chance(50)) {
    const some = chooseWritten(dice.child("returns"), block, end, result, 70);
    const listed = keepsCaller ? written(block, union(keep, some)) : some;
    const own = typeOf({ keep: listed.filter((kind) => !keepsCaller || !keep.includes(kind)), isGeneric: false });
    returns = keepsCaller ? `P & ${own}`.replace(" & AnyProduct", "") : own;
    end = { ...end, listed };
  }
  block.lines.push(`return ${typed(last.text, end.listed)};`);

  const signature = { form, name: fresh(caller, "§helper"), declared, hasFlag, returns };
  const declaration = declarationOf(
    signature,
    withReturnType(block.lines, returns ? end.listed : []),
    routine.members ?? [],
  );
  draft.files[file].push(...declaration, probeOf(signature, routine, unlisted(block)));
  draft.entries.push(entry);

  function call(own: Dice, scope: Scope, before: Facts, after: Facts): Step {
    if (scope.routine.file !== file) draft.imports.add(signature.name);
    for (const kind of routine.asked) scope.routine.asked.add(kind);
    for (const kind of routine.tried) scope.routine.tried.add(kind);
    scope.routine.adds ||= routine.adds;
    const { apply, asFunction } = callOf(signature, own.oneOf(["true", "false", coin(scope)]));
    const listed = union(keepsCaller ? before.listed : [], end.listed);
    return { apply: (p) => apply(typed(p, keep)), asFunction, after: { ...after, listed, isDead: before.isDead } };
  }

  draft.callers.push((own, scope, before, wanted) => {
    const isVisible =
      (file === "imported" || scope.routine.file === "main") && (form !== "async" || scope.mode === "async");
    const gives = keepsCaller || (!wanted.isGeneric && wanted.keep.every((kind) => end.listed.includes(kind)));
    if (!isVisible || !gives || !keep.every((kind) => before.listed.includes(kind))) return undefined;
    const added = end.may.filter((kind) => !facts.may.includes(kind));
    const clashes = routine.adds && (scope.repeats === true || added.some((kind) => before.may.includes(kind)));
    if (clashes && !plants(own, scope, before, 70)) return undefined;
    return call(own, scope, before, { ...before, may: union(before.may, added), missing: undefined });
  });
  return call(dice, caller, facts, end);
}
