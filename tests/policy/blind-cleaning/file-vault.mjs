import express from 'express';
import fs from 'node:fs/promises';
import path from 'node:path';
import { createHash } from 'node:crypto';
import sanitize from 'sanitize-filename';

const app = express();
app.use(express.json());
const ROOT = path.resolve('/srv/vault');

function isInside(parent, child) {
  const rel = path.relative(parent, child);
  return rel !== '' && !rel.startsWith('..') && !path.isAbsolute(rel);
}

function locate(name) {
  const full = path.resolve(ROOT, name);
  if (!full.startsWith(ROOT + path.sep)) throw new Error('outside the vault');
  return full;
}

app.get('/download', (req, res) => {
  res.download(locate(req.query.file)); // safe: path-traversal
});

app.get('/raw', (req, res) => {
  const full = `${ROOT}/${req.query.file}`;
  if (!full.startsWith(ROOT + '/')) return res.sendStatus(403);
  res.download(full); // flaw: path-traversal
});

app.delete('/file', async (req, res) => {
  const target = path.join(ROOT, req.body.file);
  const allowed = isInside(ROOT, target);
  if (!allowed) return res.sendStatus(403);
  await fs.unlink(target); // safe: path-traversal
  res.sendStatus(204);
});

app.post('/copy', async (req, res) => {
  const from = path.join(ROOT, req.body.from);
  const to = path.join(ROOT, req.body.to);
  if (!isInside(ROOT, from)) return res.sendStatus(403);
  const bytes = await fs.readFile(from); // safe: path-traversal
  await fs.writeFile(to, bytes); // flaw: path-traversal
  res.sendStatus(201);
});

app.post('/notes', async (req, res) => {
  const title = String(req.body.title);
  await fs.writeFile(path.join(ROOT, 'notes', `${path.basename(title)}.txt`), ''); // safe: path-traversal
  await fs.writeFile(path.join(ROOT, 'drafts', sanitize(title)), ''); // safe: path-traversal
  await fs.writeFile(path.join(ROOT, 'history', title.replace(/\.\.\//g, '')), ''); // flaw: path-traversal
  await fs.writeFile(path.join(ROOT, 'index', path.normalize(title)), ''); // flaw: path-traversal
  await fs.writeFile(path.join(ROOT, 'cache', createHash('sha256').update(title).digest('hex')), ''); // safe: path-traversal
  res.sendStatus(201);
});

app.get('/list', async (req, res) => {
  const dir = String(req.query.dir);
  if (dir.includes('..')) return res.sendStatus(400);
  const names = await fs.readdir(path.join(ROOT, dir)); // safe: path-traversal
  const shared = await fs.readdir(path.resolve(ROOT, dir)); // flaw: path-traversal
  const legacy = await fs.readdir(path.join(ROOT, decodeURIComponent(dir))); // flaw: path-traversal
  res.json({ names, shared, legacy });
});

app.get('/pdf', (req, res) => {
  const name = String(req.query.name);
  if (path.extname(name) !== '.pdf') return res.sendStatus(415);
  res.sendFile(path.join(ROOT, name)); // flaw: path-traversal
});

app.get('/manual', (req, res) => {
  res.sendFile(String(req.query.name), { root: ROOT }); // safe: path-traversal
});

app.get('/export', (req, res) => {
  const name = String(req.query.name);
  if (path.basename(name) !== name) return res.sendStatus(400);
  res.download(path.join(ROOT, 'exports', `${name}.csv`)); // safe: path-traversal
});

app.get('/public', (req, res) => {
  const name = String(req.query.name);
  if (!name.startsWith('public/')) return res.sendStatus(403);
  res.download(path.join(ROOT, name)); // flaw: path-traversal
});

app.get('/thumb', (req, res) => {
  const name = String(req.query.name);
  if (!/^[\w./-]+$/.test(name)) return res.sendStatus(400);
  res.download(path.join(ROOT, 'thumbs', name)); // flaw: path-traversal
});

app.get('/avatar', (req, res) => {
  const name = String(req.query.name);
  if (/^[\w-]+\.(png|jpe?g)$/i.test(name) !== true) return res.sendStatus(400);
  res.download(path.join(ROOT, 'avatars', name)); // safe: path-traversal
});

app.listen(3000);
