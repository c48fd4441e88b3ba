import express from 'express';
import axios from 'axios';
import validator from 'validator';

const app = express();
app.use(express.json());

const PARTNERS = ['feeds.example.com', 'media.example.com'];
const SITE = 'https://app.example.com';

function partnerUrl(raw) {
  try {
    const url = new URL(raw);
    return url.protocol === 'https:' && PARTNERS.includes(url.hostname) ? url : null;
  } catch {
    return null;
  }
}

const isLocalPath = (target) => typeof target === 'string' && /^\/[a-z0-9][\w/-]*$/i.test(target);

app.post('/feeds', async (req, res) => {
  const url = partnerUrl(req.body.url);
  if (!url) return res.sendStatus(400);
  const reply = await fetch(url); // safe: request-forgery
  res.json({ status: reply.status });
});

app.post('/images', async (req, res) => {
  const { url } = req.body;
  if (!url.startsWith('https://media.example.com')) return res.sendStatus(400);
  const reply = await axios.get(url); // flaw: request-forgery
  res.json({ status: reply.status });
});

app.post('/videos', async (req, res) => {
  const url = String(req.body.url);
  if (!url.startsWith('https://media.example.com/')) return res.sendStatus(400);
  const reply = await axios.get(url); // safe: request-forgery
  res.json({ status: reply.status });
});

app.post('/embeds', async (req, res) => {
  const { hostname } = new URL(req.body.url);
  if (!hostname.endsWith('example.com')) return res.sendStatus(400);
  const reply = await fetch(req.body.url); // flaw: request-forgery
  res.json({ status: reply.status });
});

app.post('/cards', async (req, res) => {
  const { hostname } = new URL(req.body.url);
  if (hostname !== 'example.com' && !hostname.endsWith('.example.com')) return res.sendStatus(400);
  const reply = await fetch(req.body.url); // safe: request-forgery
  res.json({ status: reply.status });
});

app.post('/hooks', async (req, res) => {
  if (!validator.isURL(req.body.url, { protocols: ['https'] })) return res.sendStatus(400);
  await axios.post(req.body.url, { ping: true }); // flaw: request-forgery
  res.sendStatus(204);
});

app.post('/previews', async (req, res) => {
  const url = new URL(req.body.url);
  if (['localhost', 'intranet'].includes(url.hostname)) return res.sendStatus(400);
  const reply = await fetch(url.href); // flaw: request-forgery
  res.json({ status: reply.status });
});

app.get('/search', async (req, res) => {
  const { q, source } = req.query;
  const a = await fetch(`https://feeds.example.com/search?q=${encodeURIComponent(q)}`); // safe: request-forgery
  const b = await fetch(`https://${encodeURIComponent(source)}/search`); // flaw: request-forgery
  const c = await fetch(new URL(source, 'https://feeds.example.com/')); // flaw: request-forgery
  res.json([a.status, b.status, c.status]);
});

app.get('/login/done', (req, res) => {
  const { next } = req.query;
  res.redirect(isLocalPath(next) ? next : '/'); // safe: open-redirect
});

app.get('/logout/done', (req, res) => {
  const next = String(req.query.next);
  if (!next.startsWith('/')) return res.sendStatus(400);
  res.redirect(next); // flaw: open-redirect
});

app.get('/signup/done', (req, res) => {
  const target = new URL(String(req.query.next), SITE);
  if (target.origin !== SITE) return res.sendStatus(400);
  res.redirect(target.href); // safe: open-redirect
});

app.get('/out', (req, res) => {
  const to = String(req.query.to);
  if (!to.includes('app.example.com')) return res.sendStatus(400);
  res.redirect(to); // flaw: open-redirect
});

app.get('/docs', (req, res) => {
  const to = String(req.query.to);
  if (!/^https:\/\/docs\.example\.com\//.test(to)) return res.sendStatus(400);
  res.redirect(to); // safe: open-redirect
});

app.get('/help', (req, res) => {
  const to = String(req.query.to);
  if (!/^https:\/\/.*\.example\.com\//.test(to)) return res.sendStatus(400);
  res.redirect(to); // flaw: open-redirect
});

app.get('/share', (req, res) => {
  res.redirect(encodeURI(req.query.to)); // flaw: open-redirect
});

app.get('/session/expired', (req, res) => {
  res.redirect('/login?next=' + encodeURIComponent(req.query.next)); // safe: open-redirect
});

app.get('/resume', (req, res) => {
  res.redirect(SITE + req.query.path); // flaw: open-redirect
});

app.get('/continue', (req, res) => {
  res.redirect(`${SITE}/${req.query.path}`); // safe: open-redirect
});

app.listen(3000);
