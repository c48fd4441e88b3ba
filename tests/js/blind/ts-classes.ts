interface Printable {
  print(): string;
}

abstract class Report<T> implements Printable {
  constructor(protected readonly rows: T[], public title = 'Report') {}
  protected abstract line(row: T): string;
  print(): string {
    return this.rows.map((row) => this.line(row)).join('\n');
  }
}
type Order = { sku: string; note: string };
class NotesReport extends Report<Order> {
  protected override line(row: Order): string {
    return row.note;
  }
}
class SkuReport extends Report<Order> {
  protected override line(row: Order): string {
    return row.sku;
  }
}
const orders: Order[] = [{ sku: 'A-1', note: source() }];
const notes: Printable = new NotesReport(orders);
sink(notes.print()); // tainted
sink(new SkuReport(orders).print()); // clean (reported)
sink(new SkuReport([], source()).title); // tainted

class Stack<T> {
  private items: T[] = [];
  push(item: T): this {
    this.items.push(item);
    return this;
  }
  pop(): T | undefined {
    return this.items.pop();
  }
}
sink(new Stack<string>().push(source()).pop()!); // tainted
sink(new Stack<string>().push('undo').pop()!); // clean

class Connection {
  declare readonly kind: string;
  dsn!: string;
  constructor(private host: string, readonly port?: number) {}
  async open(): Promise<string> {
    this.dsn = `db://${this.host}`;
    return this.dsn;
  }
}
const connection = new Connection(source(), 5432);
connection.open().then((dsn: string) => {
  sink(dsn); // tainted
  sink(connection.port); // clean
});
