/** The members of an array by index, or of an object by name. */
export type Members = Iterator<readonly [number | string, unknown]>;

/**
 * Visits a tree of values depth first, in the order in which JSON lists them. It keeps its own stack, so the tree may
 * have any depth.
 *
 * `enter` is called for each value, with its index or name and its parent, which the root does not have. For an array
 * or an object it returns a record with the `members` to visit, and `leave` receives that record after the last of
 * them. For any other value it returns `undefined`.
 */
export function walkJson<Container extends { readonly members: Members }>(
  root: unknown,
  enter: (value: unknown, key?: number | string, parent?: Container) => Container | undefined,
  leave: (container: Container) => void,
): void {
  const ancestors: Container[] = [];
  for (let container = enter(root); container;) {
    const { done, value: member } = container.members.next();
    if (done) {
      leave(container);
      container = ancestors.pop();
      continue;
    }
    const child = enter(member[1], member[0], container);
    if (child) {
      ancestors.push(container);
      container = child;
    }
  }
}
