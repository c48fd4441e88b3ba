// The example service imports this package, which has no types of its own.
declare const serialize: { unserialize(text: string): unknown };
export default serialize;
