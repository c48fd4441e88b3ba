import { createReadStream } from 'node:fs';
import { readFile, rename } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import Koa from 'koa';
import Router from '@koa/router';
import bodyParser from 'koa-bodyparser';
import got from 'got';
import he from 'he';
import * as audio from './audio.mjs';

const MEDIA = '/srv/podcasts';
const LICENCES = ['cc-by', 'cc-by-sa', 'reserved'];
const router = new Router({ prefix: '/studio' });

router.get('/episodes/:file', (ctx) => {
  ctx.type = 'audio/mpeg';
  ctx.body = createReadStream(resolve(MEDIA, ctx.params.file)); // flaw: path-traversal
});

router.get('/licence', async (ctx) => {
  const { kind } = ctx.query;
  if (!LICENCES.includes(kind)) ctx.throw(404);
  ctx.body = await readFile(join(MEDIA, 'licences', kind + '.txt'), 'utf8'); // safe: path-traversal
});

router.post('/publish', async (ctx) => {
  const { slug, bitrate, title, seconds } = ctx.request.body;
  await audio.trim(seconds);
  await audio.encode({ bitrate, channels: 2 });
  await audio.tag(String(title));
  await rename(`${MEDIA}/draft.mp3`, `${MEDIA}/public/${slug}.mp3`); // flaw: path-traversal
  ctx.body = { slug, title }; // safe: cross-site-scripting
});

router.post('/import', async (ctx) => {
  const feed = await got(ctx.request.body.feedUrl).text(); // flaw: request-forgery
  ctx.body = { episodes: feed.split('<item>').length - 1 };
});

router.get('/directory', async (ctx) => {
  ctx.body = await got(`https://directory.example.com/search?term=${ctx.query.term}`).json(); // safe: request-forgery
});

router.get('/embed', (ctx) => {
  ctx.type = 'html';
  ctx.body = `<figure><figcaption>${ctx.query.caption}</figcaption><audio controls></audio></figure>`; // flaw: cross-site-scripting
});

router.get('/welcome', (ctx) => {
  ctx.body = `<h1>Welcome back, ${he.encode(ctx.state.host)}</h1>`; // safe: cross-site-scripting
});

router.get('/sponsor', (ctx) => {
  ctx.redirect(ctx.request.query.to); // flaw: open-redirect
});

const app = new Koa();
app.use(bodyParser());
app.use(async (ctx, next) => {
  ctx.state.host = ctx.get('x-host-name') || 'guest';
  await next();
});
app.use(router.routes()).listen(4100);
