exports.Repository = class {
  rows = [];
  save(row) {
    this.rows.push(row);
  }
  all() {
    return this.rows.slice();
  }
};
