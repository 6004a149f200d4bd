/**
 * Messages between the editor and the panel travel as JSON, which would turn NaN and ±Infinity
 * into null. Both sides wrap those on the way out and unwrap them on the way in. Typed arrays
 * travel apart from the JSON, and need no help.
 */
interface WrappedNumber {
  $number: string;
}

function isWrapped(value: unknown): value is WrappedNumber {
  return typeof (value as Partial<WrappedNumber> | null | undefined)?.$number === 'string';
}

function mapMembers(value: unknown, convert: (member: unknown) => unknown): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((member) => convert(member));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, convert(member)]));
}

export function toWire(message: unknown): unknown {
  return typeof message === 'number' && !Number.isFinite(message)
    ? { $number: String(message) }
    : mapMembers(message, toWire);
}

export function fromWire<Message>(wire: unknown): Message {
  return (isWrapped(wire) ? Number(wire.$number) : mapMembers(wire, fromWire)) as Message;
}
