// Every limit on the analysis. Past a bound it knows less and stays silent: none of them can cause a report.

/** The steps that one function may take, with all that it calls. */
export const STEPS_PER_FUNCTION = 1_000_000;

/** The steps for a function that is only consulted, such as a callback or the initializer of a constant. */
export const STEPS_PER_SUMMARY = 200_000;

/** The steps for each later function, once a function of the same file has run out. */
export const STEPS_AFTER_EXHAUSTION = 20_000;

/** How many nodes of a run's path graph may be searched to decide certainty. Later faults count as only possible. */
export const STEPS_FOR_CERTAINTY = 2_000_000;

/** A function that has taken this many steps joins its states sooner. */
export const STEPS_BEFORE_WIDENING = 20_000;

/** A function that has taken this many steps keeps only witnesses where paths meet, and unrolls no more loops. */
export const STEPS_BEFORE_WITNESSES = 100_000;

/** Calls of a helper that takes this many steps go through the call cache. */
export const STEPS_BEFORE_CACHING = 400;

/** How many states a join point keeps apart by their values. */
export const STATES_BY_VALUES = 32;

/** How many states a join point keeps apart by their parts alone. */
export const STATES_BY_PARTS = 64;

/** How many it keeps apart by their values once a function has taken `STEPS_BEFORE_WIDENING`. */
export const STATES_WHEN_COSTLY = 4;

/** How many combinations of union members one call of `product` or `add` tells apart. */
export const ITEM_COMBINATIONS = 256;

/** Two states count as equal if they differ only deeper than this inside their objects. */
export const VALUE_DEPTH = 12;

/** How many elements of a list are known by their index. */
export const INDEXED_ELEMENTS = 300;

/** How many kinds of element a list of unknown length tells apart. */
export const ELEMENT_KINDS = 4;

/** How many rounds of its loops one call takes one by one. Nested loops over known lists multiply. */
export const UNROLLED_ROUNDS = 1000;

/** A counter is exact up to the first number, or up to the length of a known list of at most the second. */
export const EXACT_COUNT = 3;
export const EXACT_COUNT_OVER_A_LIST = 30;

/** How many calls of one function may be on the call stack. */
export const RECURSION_DEPTH = 24;

/**
 * How many once a function has taken `STEPS_BEFORE_WIDENING`, since recursion that branches is exponential in its
 * depth.
 */
export const RECURSION_WHEN_COSTLY = 2;

/** Inline callbacks that nest deeper run as helpers, whose calls can be cached. */
export const INLINE_DEPTH = 4;

/** How many of a helper's branches a cached call records. */
export const RECORDED_BRANCHES = 24;

/** How many skipped calls are looked through for the source of a value, and for side effects. */
export const SOURCE_HOPS = 12;
export const SKIPPED_FUNCTIONS = 300;

/** How many properties and elements deep the escape analysis follows an object. */
export const ACCESS_PATH_LENGTH = 6;

/** How many constants in a row, each made from the next, the relevance pass follows. */
export const CONSTANT_CHAIN = 100;

/** How many types are searched for a container. Only inferred types that grow for ever get near it. */
export const SEARCHED_TYPES = 5000;

/** How deep, and through how many pairs of types, a value is compared with a required type. */
export const COMPARISON_DEPTH = 6;
export const COMPARED_TYPES = 500;

/** How many calls after a write are searched for one that undoes it. */
export const CHAIN_LENGTH = 300;

/** How many updates of hooks' state in one function are compared with each other. */
export const SETTER_CALLS = 16;

/** How many fields deep a type is searched for a method that a conversion may call. */
export const DATA_DEPTH = 3;

/** How deep in a value's fields, elements and captured values a container is looked for. */
export const CONTAINMENT_DEPTH = 3;

/** How deep type arguments, and the object literals of default values, are compared. */
export const NESTING_DEPTH = 4;

/** Through how many calls a function is followed to see that it always throws. */
export const THROWING_CALLS = 3;

/** How many base classes of one class are collected. */
export const BASE_CLASSES = 100;
