export function GET(request) {
  const to = request.nextUrl.searchParams.get("to");
  if (to) return Response.redirect(to); // flaw: open-redirect
  return Response.redirect(`${request.nextUrl.origin}/login`); // safe: open-redirect
}
