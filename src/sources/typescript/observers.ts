import { InputError, type SourceLocation } from '../../engine/inputError.js';
import { type Callee, caller, type UserFunction } from '../../objective/calling.js';
import type { Observer, Observers } from '../../objective/types.js';
import { observersNamed, type Tags } from '../../objective/tags.js';
import type { Instance } from './program.js';

/** Each is called as the function itself is, but always on a copy of the point. */
export function observersOf(tags: Tags, { observers = {} }: Instance, callee: Callee): Observers {
  const find = (name: string, location: SourceLocation): Observer => {
    const call = observers[name];
    if (typeof call !== 'function')
      throw new InputError(`This tag names ${name}, but there is no such function.`, location);
    return caller({ ...callee, name, call: call as UserFunction, readsOnly: false });
  };
  return observersNamed(tags, find, ({ names, against }, location) => {
    if (names.length === 1 && against === undefined) return find(names[0], location);
    throw new InputError(
      'Here @plot names one function, which returns all the items of the picture.',
      location,
    );
  });
}
