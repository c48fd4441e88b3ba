function rawQuery(text) {
  sink(text); // tainted
}
const db = { query: (text) => rawQuery(text) };
const findUser = (name) => db.query(`SELECT * FROM users WHERE name = '${name}'`);
findUser('admin');
findUser(source());

function preparedQuery(text, params) {
  sink(text); // clean
  return params.length;
}
preparedQuery('SELECT * FROM users WHERE name = ?', [source()]);

function makeLogger(prefix) {
  return {
    info(message) {
      sink(`[${prefix}] ${message}`); // tainted
    },
    count(items) {
      sink(items.length); // clean
    },
  };
}
const logger = makeLogger(source());
logger.info('started');
logger.count([source()]);

function renderList(items) {
  const out = ['<ul>'];
  for (const item of items) out.push('<li>', item, '</li>');
  out.push('</ul>');
  return out.join('');
}
sink(renderList(['a', source()])); // tainted
sink(renderList(['a', 'b'])); // clean

class Select {
  clauses = [];
  values = [];
  whereRaw(clause) {
    this.clauses.push(clause);
    return this;
  }
  where(column, value) {
    this.values.push(value);
    return this.whereRaw(`${column} = ?`);
  }
  toSql() {
    return 'WHERE ' + this.clauses.join(' AND ');
  }
}
sink(new Select().where('id', '1').whereRaw(source()).toSql()); // tainted
const bound = new Select().where('name', source());
sink(bound.toSql()); // clean
sink(bound.values); // tainted

const flags = ['-v'];
Array.prototype.push.apply(flags, ['--out', source()]);
sink(flags.join(' ')); // tainted
