// Graphs of definitions, by their ids.

export type Edges = ReadonlyMap<number, readonly number[]>;

export function reversed(edges: Edges): Edges {
  const back = new Map([...edges.keys()].map((id): [number, number[]] => [id, []]));
  for (const [from, all] of edges) for (const to of all) back.get(to)!.push(from);
  return back;
}

/** Some nodes, and all that they lead to. */
export function closure<T>(seeds: Iterable<T>, next: (node: T) => Iterable<T>): Set<T> {
  const reached = new Set(seeds);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

/** What is left of `nodes` when, `rounds` times, those that lead to none of the others are taken away. */
export function peeled(nodes: Iterable<number>, edges: Edges, rounds: number): Set<number> {
  const left = new Set(nodes);
  const back = reversed(edges);
  const counts = new Map([...left].map((id) => [id, edges.get(id)!.filter((next) => left.has(next)).length]));
  let ends = [...left].filter((id) => counts.get(id) === 0);
  for (let round = 0; round < rounds && ends.length > 0; round++) {
    for (const end of ends) left.delete(end);
    const callers = ends.flatMap((end) => back.get(end)!).filter((id) => left.has(id));
    ends = callers.filter((id) => counts.set(id, counts.get(id)! - 1).get(id) === 0);
  }
  return left;
}

/** Gives two nodes the same number just if each leads to the other (Kosaraju's method, without recursion). */
export function cyclesOf(edges: Edges): Map<number, number> {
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
  const cycles = new Map<number, number>();
  for (const root of finished.reverse()) {
    if (cycles.has(root)) continue;
    for (const id of closure([root], (node) => back.get(node)!.filter((other) => !cycles.has(other)))) {
      cycles.set(id, root);
    }
  }
  return cycles;
}

/**
 * By node, the edges that lead back to a node under way in a walk from the least id on. Without them there is no cycle.
 * The walk goes at most `deepest` nodes deep, and takes any edge from there for one.
 */
export function returningEdges(edges: Edges, deepest: number): Map<number, Set<number>> {
  const returning = new Map<number, Set<number>>();
  const open = new Set<number>();
  const visit = (id: number): void => {
    if (returning.has(id)) return;
    returning.set(id, new Set());
    open.add(id);
    for (const next of edges.get(id)!) {
      if (open.has(next) || open.size > deepest) returning.get(id)!.add(next);
      else visit(next);
    }
    open.delete(id);
  };
  for (const id of [...edges.keys()].sort((a, b) => a - b)) visit(id);
  return returning;
}
