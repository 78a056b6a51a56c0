import { createRequire } from "node:module";
import type TS from "typescript";

const OLDEST = [5, 4] as const;

// Importing this CommonJS package would make Node scan its 9 MB for export names on every start.
const loaded = createRequire(import.meta.url)("typescript") as Partial<typeof TS>;
const version = loaded.version ?? "0.0";
const [major = 0, minor = 0] = version.split(".").map(Number);

if (typeof loaded.createProgram !== "function") {
  throw new Error(
    `Install "typescript@npm:@typescript/typescript6": eslint-plugin-product-types needs a compiler API, and typescript ${version} has none.\n` +
      `To keep compiling with TypeScript 7, install "@typescript/native@npm:typescript@7" beside it.`,
  );
}
if (major < OLDEST[0] || (major === OLDEST[0] && minor < OLDEST[1])) {
  throw new Error(
    `Install "typescript@6" (or ${OLDEST.join(".")} and later): eslint-plugin-product-types cannot use typescript ${version}.`,
  );
}

const compiler = loaded as typeof TS;

export const IS_STRICT_BY_DEFAULT: boolean = major >= 6;

// The parts of the compiler that the rules use. The engine treats a module's exports as constants, whereas the
// compiler's own are getters, and its enums hash tables: looking those up would be a tenth of the rules' time.

/** V8 turns a hash table into a plain object once it serves as a prototype. */
function constants<Enum extends object>(members: Enum): Enum {
  return Object.create(
    Object.fromEntries(Object.entries(members).filter(([, value]) => typeof value === "number")),
  ) as Enum;
}

export const ElementFlags: typeof TS.ElementFlags = constants(compiler.ElementFlags);
export const ModuleKind: typeof TS.ModuleKind = constants(compiler.ModuleKind);
export const NodeFlags: typeof TS.NodeFlags = constants(compiler.NodeFlags);
export const ObjectFlags: typeof TS.ObjectFlags = constants(compiler.ObjectFlags);
export const ScriptTarget: typeof TS.ScriptTarget = constants(compiler.ScriptTarget);
export const SymbolFlags: typeof TS.SymbolFlags = constants(compiler.SymbolFlags);
export const SyntaxKind: typeof TS.SyntaxKind = constants(compiler.SyntaxKind);
export const TypeFlags: typeof TS.TypeFlags = constants(compiler.TypeFlags);
export const TypePredicateKind: typeof TS.TypePredicateKind = constants(compiler.TypePredicateKind);

export const {
  createSourceFile,
  findAncestor,
  getLeadingCommentRanges,
  getNameOfDeclaration,
  getTrailingCommentRanges,
  isAccessor,
  isArrayBindingPattern,
  isArrayLiteralExpression,
  isArrowFunction,
  isAsExpression,
  isAwaitExpression,
  isBinaryExpression,
  isBindingElement,
  isBlock,
  isBreakOrContinueStatement,
  isCallExpression,
  isCaseClause,
  isClassDeclaration,
  isClassLike,
  isComputedPropertyName,
  isConditionalExpression,
  isConstTypeReference,
  isConstructSignatureDeclaration,
  isConstructorDeclaration,
  isConstructorTypeNode,
  isDecorator,
  isDefaultClause,
  isElementAccessExpression,
  isExportAssignment,
  isExportDeclaration,
  isExportSpecifier,
  isExpression,
  isExpressionStatement,
  isExpressionWithTypeArguments,
  isExternalModule,
  isExternalModuleReference,
  isForInStatement,
  isForOfStatement,
  isForStatement,
  isFunctionDeclaration,
  isFunctionExpression,
  isFunctionLike,
  isFunctionTypeNode,
  isGetAccessorDeclaration,
  isIdentifier,
  isIfStatement,
  isImportClause,
  isImportDeclaration,
  isImportEqualsDeclaration,
  isImportSpecifier,
  isImportTypeNode,
  isInterfaceDeclaration,
  isIntersectionTypeNode,
  isJsxAttribute,
  isJsxExpression,
  isJsxOpeningElement,
  isJsxOpeningLikeElement,
  isJsxSpreadAttribute,
  isLiteralExpression,
  isLiteralTypeNode,
  isMemberName,
  isMethodDeclaration,
  isModuleBlock,
  isModuleDeclaration,
  isNamedImports,
  isNamedTupleMember,
  isNamespaceImport,
  isNewExpression,
  isNonNullExpression,
  isNumericLiteral,
  isObjectBindingPattern,
  isObjectLiteralElement,
  isObjectLiteralExpression,
  isOptionalChain,
  isOptionalTypeNode,
  isParameter,
  isParenthesizedExpression,
  isParenthesizedTypeNode,
  isPostfixUnaryExpression,
  isPrefixUnaryExpression,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isPropertyDeclaration,
  isPropertySignature,
  isRestTypeNode,
  isReturnStatement,
  isSatisfiesExpression,
  isShorthandPropertyAssignment,
  isSourceFile,
  isSpreadAssignment,
  isSpreadElement,
  isStatement,
  isStringLiteral,
  isStringLiteralLike,
  isTemplateExpression,
  isThrowStatement,
  isTryStatement,
  isTupleTypeNode,
  isTypeAliasDeclaration,
  isTypeAssertionExpression,
  isTypeLiteralNode,
  isTypeNode,
  isTypeOnlyImportDeclaration,
  isTypeOnlyImportOrExportDeclaration,
  isTypeOperatorNode,
  isTypePredicateNode,
  isTypeQueryNode,
  isTypeReferenceNode,
  isVariableDeclaration,
  isVariableDeclarationList,
  isVariableStatement,
  isVoidExpression,
  isYieldExpression,
} = compiler;
