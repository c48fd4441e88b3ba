function html(strings, ...values) {
  return strings.reduce((out, part, i) => out + part + (values[i] ?? ''), '');
}
const comment = source();
sink(html`<p>${comment}</p>`); // tainted
sink(html`<p>${'No comments yet'}</p>`); // clean

function sql(strings, ...params) {
  return { text: strings.join('?'), params };
}
const query = sql`SELECT * FROM users WHERE name = ${source()}`;
sink(query.text); // clean
sink(query.params); // tainted

const link = (_strings, href, label) => ({ href, label });
const anchor = link`${'/home'} ${source()}`;
sink(anchor.href); // clean
sink(anchor.label); // tainted

sink(String.raw`C:\Users\home-${source()}`); // tainted

const tags = ['news', source()];
sink(`<ul>${tags.map((tag) => `<li>${tag}</li>`).join('')}</ul>`); // tainted

const author = {
  name: source(),
  toString() {
    return `@${this.name}`;
  },
};
sink(`by ${author}`); // tainted
