const users = [
  { name: source(), role: 'guest' },
  { name: 'root', role: 'admin' },
];
sink(users.map((user) => user.name)); // tainted
sink(users.map((user) => user.role)); // clean
sink(users.find((user) => user.role === 'guest').name); // tainted
sink(users.reduce((csv, user) => `${csv}${user.name},`, '')); // tainted
sink(users.reduce((total, user) => total + user.name.length, 0)); // clean
sink(users.toSorted((a, b) => a.role.localeCompare(b.role)).at(-1).name); // tainted

const wanted = source();
sink(['red', 'green'].filter((colour) => colour !== wanted)); // clean
sink(['red', 'green'].join(wanted)); // tainted
sink([['a'], [[wanted]]].flat(2)); // tainted
sink(Array.from({ length: 2 }, () => wanted)); // tainted

const base = ['--verbose'];
sink(base.concat([wanted])); // tainted
sink(base); // clean
for (const [index, value] of [wanted].entries()) {
  sink(index); // clean
  sink(value); // tainted
}

const byRole = users.reduce((groups, user) => {
  (groups[user.role] ||= []).push(user.name);
  return groups;
}, {});
sink(byRole.guest); // tainted
sink(['a', 'b'].with(0, wanted)); // tainted
sink(Array.of(wanted).reduceRight((path, part) => `${part}/${path}`, '')); // tainted

const drafts = [{ text: '' }, { text: '' }];
drafts.filter((draft) => !draft.text).forEach((draft) => {
  draft.text = wanted;
});
sink(drafts[1].text); // tainted
