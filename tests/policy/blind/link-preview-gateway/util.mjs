export async function bodyOf(stream) {
  let text = '';
  for await (const chunk of stream) {
    text += chunk;
  }
  return text;
}

export const page = (title, content) => `<!doctype html>
<html>
  <head><title>${title}</title></head>
  <body>${content}</body>
</html>`;
