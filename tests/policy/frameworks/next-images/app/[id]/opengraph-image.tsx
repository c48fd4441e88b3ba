export default async function Image({ params, id }) {
  eval((await params).id); // flaw: code-injection
  eval(id); // safe: code-injection
}
