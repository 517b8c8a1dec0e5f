// Emits the shapes that planning leaves inline in a container. Each of them is read by a single expression.
import type { Decision, Shape } from '../shapes';
import { array, conditional, type Expression, literal, object } from './nodes';
import { labelled } from './objects';
import { readScalar } from './scalars';
import type { Scope } from './scope';

export function expressionOf(shape: Shape, scope: Scope): Expression {
  if (shape.kind === 'scalar') return readScalar(shape.scalar, scope).value;
  if (shape.kind === 'literal') return literal(shape.value);
  if (shape.kind === 'tuple') return array(shape.items.map((item) => expressionOf(item, scope)));
  if (shape.kind === 'nullable') {
    return conditional(scope.callCursor('tryNull'), literal(null), expressionOf(shape.shape, scope));
  }
  if (shape.kind === 'labelled') {
    return object(labelled(shape.label, [{ name: 'value', value: expressionOf(shape.shape, scope) }]));
  }
  return scope.call(shape);
}

/** Builds the expression that reads a shape once its decision has chosen it, by lookahead or by an attempt. */
export const chosenOf = ({ shape, decision }: { shape: Shape; decision?: Decision }, scope: Scope): Expression =>
  decision?.needsAttempt ? scope.take(shape) : expressionOf(shape, scope);
