import type { Cancel } from '../../base/time.js';

/** Any function. */
export type Method = (...parameters: never[]) => unknown;

/** A method that stands in for another for as long as it has users. */
interface Patch {
  users: number;
  remove: Cancel;
}

const patches = new WeakMap<object, Map<PropertyKey, Patch>>();

function install(target: object, name: PropertyKey, wrap: (original: Method) => Method): Patch {
  const methods = target as Record<PropertyKey, Method>;
  const descriptor = Object.getOwnPropertyDescriptor(target, name);
  const original = methods[name];
  let method = wrap(original);
  const front = function (this: unknown, ...parameters: never[]): unknown {
    return method.apply(this, parameters);
  };
  methods[name] = front;
  const remove = (): void => {
    // Other code may have kept the method, or put one of its own in front, which has to stay.
    method = original;
    if (methods[name] !== front) return;
    if (descriptor) Object.defineProperty(target, name, descriptor);
    else delete methods[name];
  };
  return { users: 0, remove };
}

/** Replaces a method with what `wrap` makes of it, unless that is done already. The last user to let go restores it. */
export function holdPatch<Name extends PropertyKey, Target extends Record<Name, Method>>(
  target: Target,
  name: Name,
  wrap: (original: Target[Name]) => Target[Name],
): Cancel {
  if (!patches.has(target)) patches.set(target, new Map());
  const byName = patches.get(target)!;
  if (!byName.get(name)?.users) byName.set(name, install(target, name, wrap as (original: Method) => Target[Name]));
  const patch = byName.get(name)!;
  patch.users++;
  return (): void => void (--patch.users || patch.remove());
}
