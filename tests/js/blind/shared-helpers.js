const trim = (text) => text.trim();
const normalise = (text) => trim(text).toLowerCase();
const toKey = (text) => `key:${normalise(text)}`;
const cacheKey = (text) => `v1/${toKey(text)}`;
sink(cacheKey(source())); // tainted
sink(cacheKey('Home')); // clean

const ok = (data) => ({ status: 200, body: { data } });
const echo = ok(source());
const health = ok('healthy');
sink(echo.body.data); // tainted
sink(JSON.stringify(health)); // clean

class Address {
  constructor(city) {
    this.city = city;
  }
}
class Customer {
  constructor(city) {
    this.address = new Address(city);
  }
  moveTo(city) {
    this.address.city = city;
  }
}
const buyer = new Customer('Oslo');
const shop = new Customer('Bergen');
buyer.moveTo(source());
shop.moveTo('Tromso');
sink(buyer.address.city); // tainted
sink(shop.address.city); // clean

const shout = (text) => text.toUpperCase();
sink([source()].map(shout)); // tainted
sink(['quiet'].map(shout)); // clean

function append(list, item) {
  list.push(item);
}
const errors = [];
const notices = [];
append(errors, source());
append(notices, 'saved');
sink(errors); // tainted
sink(notices); // clean
