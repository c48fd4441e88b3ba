const person = {
  first: 'Ada',
  last: source(),
  get fullName() {
    return `${this.first} ${this.last}`;
  },
  get shortName() {
    return this.first;
  },
};
sink(person.fullName); // tainted
sink(person.shortName); // clean
sink({ ...person }.fullName); // tainted

class Input {
  set value(text) {
    this._value = text.trim();
  }
  get value() {
    return this._value;
  }
}
const search = new Input();
const country = new Input();
search.value = source();
country.value = 'NZ';
sink(search.value); // tainted
sink(country.value); // clean

const element = {
  set innerHTML(markup) {
    sink(markup); // tainted
  },
};
element.innerHTML = `<b>${source()}</b>`;

const account = {
  set password(plain) {
    this.strength = plain.length;
  },
  get password() {
    return '********';
  },
};
account.password = source();
sink(account.password); // clean (reported)

const req = { raw: source() };
Object.defineProperty(req, 'query', {
  get() {
    return this.raw.toLowerCase();
  },
});
Object.defineProperties(req, { ip: { value: source() }, protocol: { value: 'https' } });
sink(req.query); // tainted
sink(req.ip); // tainted
sink(req.protocol); // clean (reported)
