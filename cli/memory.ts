import v8 from "node:v8";
import vm from "node:vm";

/** The size of the heap, in bytes, below which a full collection is not worth its time. */
const LARGE_HEAP = 512 * 2 ** 20;

/**
 * Frees the last project's program before the next is built. By itself V8 lets the heap grow to four times what was
 * alive at its last collection, and so would hold several programs that nothing uses.
 */
export function collectGarbage(): void {
  if (v8.getHeapStatistics().used_heap_size < LARGE_HEAP) return;
  // The flag gives `gc` only to contexts that are made afterwards.
  v8.setFlagsFromString("--expose-gc");
  vm.runInNewContext("gc()");
}
