import type { Dice } from "./dice.js";
import { type Facts, typeOf } from "./facts.js";
import { kept, lost, probed, reached, typed } from "./mark.js";
import { setOf } from "./operations.js";
import { type Block, fresh } from "./scope.js";
import { chooseNew } from "./values.js";

/** Writes an update that nothing reads. The variable ends up as it was. */
export function lose(dice: Dice, block: Block, facts: Facts): void {
  const { lines, declared } = block;
  const p = typed(block.variable, declared.keep);
  const key = chooseNew(dice, block, { ...facts, missing: undefined });
  const { apply } = setOf(dice.child("call"), block, facts, key);
  const planted = (from: string) => lost(typed(apply(from), declared.keep), "planted");
  const [v, q] = [fresh(block, "v"), fresh(block, "q")];
  const type = typeOf(declared);
  const callback = (text: string) => probed(text, declared.keep);
  const form = dice.weighted({
    unread: 3,
    overwritten: 4,
    inBranch: 2,
    dropped: 2,
    parameter: 2,
    loopVariable: 2,
    forEach: 2,
    map: 2,
    pipe: 2,
    awaited: block.mode === "async" && 6,
    pipeAsync: block.mode === "async" && 6,
    hasEffects: 3,
  });
  const writers = {
    unread: () => [`const ${v} = ${planted(p)};`],
    overwritten: () => [`let ${v}: ${type} = ${planted(p)};`, `${v} = ${p};`, `observe(${v});`],
    inBranch: () => [`let ${v}: ${type} = ${p};`, `observe(${v});`, `if (coin()) ${v} = ${planted(v)};`],
    dropped: () => [`${planted(p)};`],
    parameter: () => [`const ${v} = ${callback(`(${q}: ${type}) => { ${q} = ${planted(q)}; }`)};`, `${v}(${p});`],
    loopVariable: () => [`const ${v}: (${type})[] = [${p}];`, `for (let ${q} of ${v}) ${q} = ${planted(q)};`],
    forEach: () => [`[${p}].forEach((${q}) => ${planted(q)});`],
    map: () => [`[${p}].map((${q}) => ${planted(q)});`],
    pipe: () => [`${dice.oneOf(["pipe", "fp.pipe", "Effect.pipe"])}(${p}, ${callback(`(${q}) => ${planted(q)}`)});`],
    awaited: () => [
      `const ${v} = ${callback(`async (${q}: ${type}) => ${apply(q)}`)};`,
      `${lost(`await ${v}(${p})`, "planted")};`,
    ],
    pipeAsync: () => [`await fp.pipeAsync(${p}, async (${q}) => ${planted(q)});`],
    hasEffects: () => [
      `const ${v} = ${callback(`(${q}: ${type}) => { observe(0); return ${apply(q)}; }`)};`,
      `${lost(`${v}(${p})`, "has effects")};`,
    ],
  };
  lines.push(...writers[form]());
}

/** Writes an update that only looks lost: one path reads it, or it is dropped on purpose. */
export function nearlyLose(dice: Dice, block: Block, facts: Facts): void {
  const { lines, declared } = block;
  const p = typed(block.variable, declared.keep);
  const { apply } = setOf(dice.child("call"), block, facts, chooseNew(dice, block, { ...facts, missing: undefined }));
  const [v, peek] = [fresh(block, "v"), fresh(block, "peek")];
  const start = `let ${v}: ${typeOf(declared)} = ${p};`;
  const update = `${v} = ${typed(apply(v), declared.keep)};`;
  const writers = {
    onePath: () => [start, update, `if (coin()) ${v} = ${p};`, `observe(${v});`],
    nextRound: () => [start, `for (const round of items()) {${reached(block)} observe(${v}); ${update} }`],
    closure: () => [start, `const ${peek} = () => observe(${v});`, update, `${peek}();`],
    catch: () => [start, `try { ${update} risky(); ${v} = ${p}; } catch {}`, `observe(${v});`],
    finally: () => [start, `try { ${update} } finally { observe(${v}); }`],
    void: () => [`void ${kept(apply(p))};`],
    underscore: () => [`const _${v} = ${kept(apply(p))};`],
  };
  lines.push(...dice.oneOf(Object.values(writers))());
}
