import { byMethod, db } from '../../lib/api';

function list(req, res) {
  const limit = Math.min(Number(req.query.limit) || 50, 200);
  const rows = db.prepare(`SELECT * FROM attendees WHERE event = ? LIMIT ${limit}`).all(req.query.event); // safe: sql-injection
  const mine = db.prepare(`SELECT * FROM attendees WHERE token = '${req.cookies.ticket}'`).get(); // flaw: sql-injection
  res.json({ rows, mine });
}

function update(req, res) {
  const { id, ...fields } = req.body;
  const assignments = Object.keys(fields).map((column) => `${column} = @${column}`);
  db.prepare(`UPDATE attendees SET ${assignments.join(', ')} WHERE id = @id`).run({ id, ...fields }); // flaw: sql-injection
  res.status(204).end();
}

function remove(req, res) {
  const { ids } = req.body;
  const marks = ids.map(() => '?').join(',');
  db.prepare(`DELETE FROM attendees WHERE id IN (${marks})`).run(...ids); // safe: sql-injection
  res.status(204).end();
}

export default byMethod({ GET: list, PATCH: update, DELETE: remove });
