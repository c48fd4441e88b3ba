type Result<T> = { ok: true; value: T } | { ok: false; error: string };
interface Route {
  path: string;
  title?: string;
}

function success<T>(value: T): Result<T> {
  return { ok: true, value };
}
function unwrap<T>(result: Result<T>): T {
  if (!result.ok) throw new Error(result.error);
  return result.value;
}
sink(unwrap(success<string>(source()))); // tainted
sink(unwrap(success<string>('fine'))); // clean

const route = { path: '/profile', title: source() } satisfies Route;
sink((route as Route).title!.trim()); // tainted
sink((<Route>route).path); // clean

// A cast converts nothing.
const id = source() as unknown as number;
sink(id); // tainted
sink(Number(id)); // clean

function wrap(value: string): string;
function wrap(value: string[]): string[];
function wrap(value: string | string[]): string | string[] {
  return Array.isArray(value) ? value.map((item) => `<${item}>`) : `<${value}>`;
}
sink(wrap([source()])); // tainted
sink(wrap('br')); // clean

function titleOf(this: Route, suffix?: string): string {
  return `${this.title}${suffix ?? ''}`;
}
sink(titleOf.call(route, ' | Site')); // tainted

const entry: readonly [key: string, value: string] = ['q', source()];
(route.path as string) = entry[1];
sink(route.path); // tainted
