/** @jsx h */
type Props = Record<string, unknown>;

// eslint-disable-next-line @typescript-eslint/no-unused-vars
function h(tag: string | ((props: Props) => string), props: Props | null, ...children: unknown[]): string {
  if (typeof tag === 'function') return tag({ ...props, children });
  return `<${tag}>${children.flat().join('')}</${tag}>`;
}

function Card({ title, footer }: Props) {
  sink(title); // tainted
  sink(footer); // clean
  return <section>{title}</section>;
}
function Panel({ children }: Props) {
  sink(children); // tainted
  return <div>{children}</div>;
}
function Avatar(props: Props) {
  sink(props.alt); // tainted
  sink(props.size); // clean
  return <img />;
}

const image = { alt: source() };
export const page = (
  <main>
    <Card title={source()} footer="Read more" />
    <Panel>{source()}</Panel>
    <Avatar {...image} size="small" />
  </main>
);
sink(page); // tainted
