// Algorithms on directed graphs, such as the call graph of the definitions.

/** A graph as adjacency lists. Every node must be a key, even if it has no edges. */
export type Edges = ReadonlyMap<number, readonly number[]>;

export function reversed(edges: Edges): Edges {
  const back = new Map([...edges.keys()].map((id): [number, number[]] => [id, []]));
  for (const [from, all] of edges) for (const to of all) back.get(to)!.push(from);
  return back;
}

/** Returns the transitive closure: `seeds`, and every node that can be reached from them. */
export function closure<T>(seeds: Iterable<T>, next: (node: T) => Iterable<T>): Set<T> {
  const reached = new Set(seeds);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

/**
 * Removes the nodes that have no edge to a remaining node, repeats that for up to `rounds` rounds, and returns the
 * rest. Each node that remains leads to a cycle, or starts a path of at least `rounds` edges.
 */
export function pruneSinks(nodes: Iterable<number>, edges: Edges, rounds: number): Set<number> {
  const left = new Set(nodes);
  const back = reversed(edges);
  const counts = new Map([...left].map((id) => [id, edges.get(id)!.filter((next) => left.has(next)).length]));
  let sinks = [...left].filter((id) => counts.get(id) === 0);
  for (let round = 0; round < rounds && sinks.length > 0; round++) {
    for (const sink of sinks) left.delete(sink);
    const callers = sinks.flatMap((sink) => back.get(sink)!).filter((id) => left.has(id));
    sinks = callers.filter((id) => counts.set(id, counts.get(id)! - 1).get(id) === 0);
  }
  return left;
}

/**
 * Maps each node to a number that identifies its strongly connected component. Two nodes get the same number exactly
 * when each can reach the other. This is Kosaraju's algorithm, written without recursion.
 */
export function stronglyConnectedComponents(edges: Edges): Map<number, number> {
  const finished: number[] = [];
  const seen = new Set<number>();
  const stack = [...edges.keys()].map((id) => ({ id, isDone: false }));
  for (let top; (top = stack.pop());) {
    if (top.isDone) finished.push(top.id);
    if (seen.has(top.id)) continue;
    seen.add(top.id);
    stack.push({ id: top.id, isDone: true });
    for (const id of edges.get(top.id)!) stack.push({ id, isDone: false });
  }
  const back = reversed(edges);
  const components = new Map<number, number>();
  for (const root of finished.reverse()) {
    if (components.has(root)) continue;
    for (const id of closure([root], (node) => back.get(node)!.filter((other) => !components.has(other)))) {
      components.set(id, root);
    }
  }
  return components;
}

/**
 * Returns the targets of each node's back edges, in a depth-first search that starts from the lowest id. Removing these
 * edges leaves no cycle. To bound the recursion, every edge from a node deeper than `maxDepth` counts as a back edge.
 */
export function backEdgesOf(edges: Edges, maxDepth: number): Map<number, Set<number>> {
  const backEdges = new Map<number, Set<number>>();
  const onPath = new Set<number>();
  const visit = (id: number): void => {
    if (backEdges.has(id)) return;
    backEdges.set(id, new Set());
    onPath.add(id);
    for (const next of edges.get(id)!) {
      if (onPath.has(next) || onPath.size > maxDepth) backEdges.get(id)!.add(next);
      else visit(next);
    }
    onPath.delete(id);
  };
  for (const id of [...edges.keys()].sort((a, b) => a - b)) visit(id);
  return backEdges;
}
