'use strict';

function signature(greeting, punctuation) {
  return `${greeting} ${this.name}${punctuation}`;
}
const visitor = { name: source(), signature };
const staff = { name: 'Support', signature };
sink(visitor.signature('Hi', '!')); // tainted
sink(signature.call(visitor, 'Hi', '.')); // tainted
sink(signature.apply(staff, ['Hi', source()])); // tainted
sink(visitor.signature.call(staff, 'Hi', '.')); // clean

const bound = signature.bind(staff, 'Dear');
sink(bound.call(visitor, ',')); // clean

function log(level, message) {
  sink(level); // clean
  sink(message); // tainted
}
const warn = log.bind(null, 'warn');
warn(source());

const table = {
  prefix: source(),
  columns: ['id', 'name'],
  qualified() {
    return this.columns.map((column) => `${this.prefix}.${column}`);
  },
  legacy() {
    var self = this;
    return this.columns.map(function (column) {
      return self.prefix + column;
    });
  },
};
sink(table.qualified()); // tainted
sink(table.legacy()); // tainted

['x'].forEach(function (item) {
  sink(this.name + item); // tainted
}, visitor);
