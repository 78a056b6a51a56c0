import type TS from "typescript";

/** Memoizes a function of a node, for as long as the node's file is unchanged. It must not depend on types. */
export function perNode<Node extends TS.Node, Value extends object | boolean>(
  compute: (node: Node) => Value,
): (node: Node) => Value {
  const table = new WeakMap<Node, Value>();
  return (node) => {
    let value = table.get(node);
    if (value === undefined) table.set(node, (value = compute(node)));
    return value;
  };
}
