// What JavaScript's own functions do, by the names that `builtInName` gives.

const PURE = [
  /^(?:String|Number|Boolean|BigInt|Math)(?:Constructor)?(?:\.\w+)?$/,
  /^(?:Readonly)?Array\.(?:at|concat|entries|every|filter|find\w*|flat\w*|forEach|includes|indexOf|join|keys|lastIndexOf|map|reduce\w*|slice|some|to\w+|values|with)$/,
  /^(?:Readonly)?(?:Map|Set)\.(?:get|has|entries|forEach|keys|values)$/,
  /^(?:Date\.(?:get|to)\w+|DateConstructor\.(?:now|parse|UTC))$/,
  /^(?:ObjectConstructor\.(?:keys|values|entries|fromEntries|is|hasOwn)|ArrayConstructor\.(?:isArray|of))$/,
  /^(?:parseInt|parseFloat|isNaN|isFinite|Symbol)$/,
];

/** Whether it only computes a value, as long as its callbacks do. */
export const isPureBuiltIn = (name: string): boolean => PURE.some((pattern) => pattern.test(name));

export const PURE_CONSTRUCTORS = /^(?:Array|Map|Set|WeakMap|WeakSet|Date|\w*Error)$/;

/** These have an effect, but change nothing that the program can read. */
export const ONLY_PRINTS = /^(?:Console\.\w+|JSON\.\w+)$/;

export const MUTATES_RECEIVER =
  /^(?:\w*Array\.(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)|(?:Weak)?(?:Map|Set)\.(?:set|add|delete|clear)|Date\.set\w+)$/;
export const RETURNS_RECEIVER = /^(?:\w*Array\.(?:sort|reverse|fill|copyWithin)|(?:Weak)?Map\.set|(?:Weak)?Set\.add)$/;
export const MUTATES_ARGUMENT = /^ObjectConstructor\.(?:assign|definePropert(?:y|ies)|setPrototypeOf)$/;
export const RETURNS_ARGUMENT =
  /^ObjectConstructor\.(?:assign|freeze|seal|preventExtensions|definePropert(?:y|ies)|setPrototypeOf)$/;

export const TAKES_PRIMITIVES = /^(?:String|Number|Boolean|BigInt|Math|Date|Console|JSON)(?:Constructor)?(?:\.\w+)?$/;

/** These give each element to a callback, and take whatever that returns. */
export const ONLY_VISITS = /^(?:Readonly)?Array\.(?:every|filter|find\w*|flatMap|forEach|map|some)$/;
