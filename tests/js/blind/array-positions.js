const record = ['alice', source(), 'active'];
sink(record[0]); // clean
sink(record[1]); // tainted

const grid = [['a', 'b'], ['c', 'd']];
grid[1][0] = source();
sink(grid[1][0]); // tainted
sink(grid[0][0]); // clean
sink(grid); // tainted

// These methods move elements to other indexes.
const queue = ['first', source()];
queue.shift();
sink(queue[0]); // tainted

const crumbs = [source()];
crumbs.unshift('home');
sink(crumbs[1]); // tainted

const ranking = ['low', source()];
ranking.reverse();
sink(ranking[0]); // tainted

const argv = ['node', 'cli.js'];
argv.splice(1, 0, source());
sink(argv[1]); // tainted

const command = ['ls', ...['-l', source()]];
sink(command[0]); // clean
sink(command[2]); // tainted
sink(new Array(3).fill(source())[2]); // tainted
