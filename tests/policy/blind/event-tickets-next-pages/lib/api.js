import Database from 'better-sqlite3';

export const db = new Database('tickets.db');

export function byMethod(handlers) {
  return async function dispatch(req, res) {
    const handler = handlers[req.method];
    if (!handler) return res.status(405).end();
    try {
      return await handler(req, res);
    } catch (error) {
      console.error(error);
      return res.status(500).json({ error: 'internal' });
    }
  };
}
