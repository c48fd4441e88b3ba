function describe(kind) {
  let text = 'none';
  switch (kind) {
    case 'custom':
      text = source();
    // falls through
    case 'plain':
      sink(text); // tainted
      break;
    case 'empty':
      sink(text); // clean
      break;
    default:
      text = 'unknown';
  }
  sink(text); // tainted
}
['custom', 'plain', 'empty', 'other'].forEach(describe);

function normaliseUnit(kind) {
  let unit = source();
  switch (kind) {
    case 'raw':
      return unit;
    default:
      unit = 'unit';
    // falls through
    case 'plural':
      sink(unit); // tainted
      unit = 'units';
  }
  sink(unit); // clean
  return unit;
}
['raw', 'plural', 'other'].forEach(normaliseUnit);

function findCell(grid) {
  let found = '';
  search: for (const row of grid) {
    for (const cell of row) {
      if (cell.length > 3) {
        found = cell;
        break search;
      }
    }
    sink(found); // clean
  }
  sink(found); // tainted
}
findCell([['a', 'b'], ['c', source()]]);

function skipComments(blocks) {
  let pending = '';
  next: for (const block of blocks) {
    sink(pending); // tainted
    pending = '';
    for (const line of block) {
      if (line.startsWith('#')) {
        pending = line;
        continue next;
      }
    }
    sink(pending); // clean
  }
}
skipComments([['#' + source()], ['code']]);

function pickTitle(keep) {
  let title = source();
  validate: {
    if (keep) break validate;
    title = 'Untitled';
  }
  sink(title); // tainted
}
pickTitle(true);
