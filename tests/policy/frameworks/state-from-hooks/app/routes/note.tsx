export const middleware = [({ request }) => eval(request.headers.get("a"))]; // flaw: code-injection
export const loader = ({ params }) => ({ text: params.text, title: "Note" });
export default function Note({ loaderData }) {
  const title = <h1 dangerouslySetInnerHTML={{ __html: loaderData.title }} />; // safe: cross-site-scripting
  return [title, <p dangerouslySetInnerHTML={{ __html: loaderData.text }} />]; // flaw: cross-site-scripting
}
