const input = source();
sink(`  ${input} `.trim().toUpperCase().padEnd(20, '.')); // tainted
sink('id:'.concat(input).slice(3)); // tainted
sink('Hello NAME'.replace('NAME', input)); // tainted
sink('Hello {name}'.replace(/\{(\w+)\}/g, (_all, key) => ({ name: input })[key])); // tainted
sink('Hello NAME'.replace(input, 'you')); // clean
sink('a,b'.split(input)); // clean
sink(input.indexOf('@')); // clean
sink(decodeURIComponent(encodeURIComponent(input))); // tainted

const header = `Bearer ${input}`;
sink(/^Bearer (\w+)$/.exec(header)[1]); // tainted
sink(header.match(/Bearer (?<token>\w+)/).groups.token); // tainted
sink(/^Bearer/.test(header)); // clean
for (const [word] of header.matchAll(/\w+/g)) {
  sink(word); // tainted
}
header.replaceAll(/\w+/g, (word) => {
  sink(word); // tainted
  return '';
});
sink(new RegExp(input, 'i').source); // tainted
