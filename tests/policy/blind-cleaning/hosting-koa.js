const Koa = require('koa');
const Router = require('@koa/router');
const bodyParser = require('koa-bodyparser');
const fs = require('fs');
const path = require('path');
const assert = require('assert');
const { execSync, execFileSync } = require('child_process');
const _ = require('lodash');
const xss = require('xss');
const validator = require('validator');
const knex = require('knex')({ client: 'pg' });

const app = new Koa();
const router = new Router();
const SITES = '/srv/sites';
const SLUG = /^[a-z][a-z0-9]{2,30}$/;
const RUNTIMES = Object.freeze({ node: 'node:22', python: 'python:3.12' });
const MIRRORS = new Set(['mirror1.example.com', 'mirror2.example.com']);

async function checkSite(ctx, next) {
  if (!SLUG.test(ctx.params.site)) ctx.throw(400, 'bad site');
  await next();
}

async function checkSiteAfterwards(ctx, next) {
  await next();
  if (!SLUG.test(ctx.params.site)) ctx.throw(400, 'bad site');
}

function problemWith(value) {
  if (typeof value !== 'string') return 'must be text';
  if (!SLUG.test(value)) return 'must be a slug';
  return null;
}

const hasShellSyntax = (value) => /[;&|]/.test(value);

router.post('/sites/:site', checkSite, async (ctx) => {
  const { site } = ctx.params;
  const { runtime, image } = ctx.request.body;
  ctx.assert(Object.keys(RUNTIMES).includes(runtime), 400);
  fs.mkdirSync(path.join(SITES, site)); // safe: path-traversal
  execSync(`./bin/provision ${site} ${runtime}`); // safe: command-injection
  execSync(`docker pull ${image || RUNTIMES[runtime]}`); // flaw: command-injection
  await knex.raw(`CREATE SCHEMA ${site}`); // safe: sql-injection
  ctx.status = 201;
});

router.delete('/sites/:site', checkSiteAfterwards, async (ctx) => {
  const { site } = ctx.params;
  fs.rmSync(path.join(SITES, site), { recursive: true }); // flaw: path-traversal
  await knex.raw(`DROP SCHEMA ${site}`); // flaw: sql-injection
  ctx.status = 204;
});

router.post('/users', (ctx) => {
  const { login, group } = ctx.request.body;
  const problem = problemWith(login);
  if (problem) ctx.throw(400, problem);
  execSync(`useradd ${login}`); // safe: command-injection
  if (hasShellSyntax(group)) ctx.throw(400);
  execSync(`usermod -aG ${group} ${login}`); // flaw: command-injection
  ctx.status = 201;
});

router.post('/databases', async (ctx) => {
  const { name, owner } = ctx.request.body;
  const errors = [];
  if (!SLUG.test(name)) errors.push('name');
  if (!owner) errors.push('owner');
  if (errors.length > 0) ctx.throw(400, errors.join());
  await knex.raw(`CREATE DATABASE ${name}`); // spurious: sql-injection
  await knex.raw(`ALTER DATABASE ${name} OWNER TO ${owner}`); // flaw: sql-injection
  ctx.status = 201;
});

router.post('/aliases', (ctx) => {
  const { from, to } = ctx.request.body;
  if (!SLUG.test(from) && !SLUG.test(to)) ctx.throw(400);
  execSync(`./bin/alias ${from} ${to}`); // flaw: command-injection
  ctx.status = 201;
});

router.post('/renames', (ctx) => {
  const { from, to } = ctx.request.body;
  if (!(SLUG.test(from) && SLUG.test(to))) ctx.throw(400);
  execSync(`./bin/rename ${from} ${to}`); // safe: command-injection
  ctx.status = 204;
});

router.post('/backups', (ctx) => {
  let { site } = ctx.request.body;
  assert(SLUG.test(site), 'bad site');
  execSync(`./bin/lock ${site}`); // safe: command-injection
  if (ctx.query.into) site = ctx.query.into;
  execSync(`./bin/backup ${site}`); // flaw: command-injection
  ctx.status = 202;
});

router.post('/warm', (ctx) => {
  const { sites } = ctx.request.body;
  for (const site of sites) {
    if (!SLUG.test(site)) continue;
    execSync(`./bin/warm ${site}`); // safe: command-injection
  }
  ctx.status = 202;
});

router.post('/cool', (ctx) => {
  const { sites } = ctx.request.body;
  sites.forEach((site) => {
    if (!SLUG.test(site)) return;
    ctx.state.known = true;
  });
  execSync(`./bin/cool ${sites.join(' ')}`); // flaw: command-injection
  ctx.status = 202;
});

router.post('/reload', (ctx) => {
  const known = String(ctx.request.body.sites).split(',').filter((site) => SLUG.test(site));
  execSync(`./bin/reload ${known.join(' ')}`); // safe: command-injection
  ctx.status = 202;
});

router.post('/motd', (ctx) => {
  const text = String(ctx.request.body.text);
  execFileSync('logger', ['--', text]); // safe: command-injection
  execFileSync('sh', ['-c', `echo ${_.escape(text)} > /etc/motd`]); // flaw: command-injection
  execSync(`echo '${text.replace(/'/g, '')}' >> /var/log/motd`); // safe: command-injection
  execSync(`echo "${text.replace(/"/g, '')}" >> /var/log/banner`); // flaw: command-injection
  ctx.status = 204;
});

router.post('/contacts', async (ctx) => {
  const { email, account } = ctx.request.body;
  if (!validator.isEmail(email) || !validator.isUUID(account)) ctx.throw(400);
  await knex('contacts').whereRaw(`account = '${account}'`); // safe: sql-injection
  await knex('contacts').whereRaw(`email = '${email}'`); // flaw: sql-injection
  await knex('contacts').whereRaw('email = ?', [email]); // safe: sql-injection
  ctx.status = 204;
});

router.get('/packages', async (ctx) => {
  const { mirror, proxy } = ctx.query;
  if (!MIRRORS.has(mirror)) ctx.throw(400);
  const direct = await fetch(`https://${mirror}/index.json`); // safe: request-forgery
  const proxied = await fetch(`https://${proxy}/${mirror}/index.json`); // flaw: request-forgery
  ctx.body = { direct: direct.status, proxied: proxied.status };
});

router.get('/health', async (ctx) => {
  const url = new URL('https://status.example.com/');
  url.searchParams.set('site', ctx.query.site);
  const reply = await fetch(url); // safe: request-forgery
  ctx.body = { status: reply.status };
});

router.get('/panel', (ctx) => {
  const { site } = ctx.query;
  if (SLUG.test(site)) {
    ctx.redirect(`https://${site}.sites.example.com/`); // safe: open-redirect
  } else {
    ctx.redirect(`https://${site}`); // flaw: open-redirect
  }
});

router.get('/parked', (ctx) => {
  const { site } = ctx.query;
  ctx.type = 'html';
  if (SLUG.test(site)) {
    ctx.body = `<h1>${site} is parked</h1>`; // safe: cross-site-scripting
    return;
  }
  ctx.body = `<h1>${site} is not a valid name</h1>`; // flaw: cross-site-scripting
});

router.post('/about', (ctx) => {
  ctx.type = 'html';
  ctx.body = `<section>${xss(ctx.request.body.about)}</section>`; // safe: cross-site-scripting
});

router.get('/logo', (ctx) => {
  ctx.type = 'html';
  ctx.body = `<img src="/logo.png" alt="${xss(ctx.query.alt)}">`; // flaw: cross-site-scripting
});

router.get('/slogan', (ctx) => {
  ctx.type = 'html';
  ctx.body = `<p title='${_.escape(ctx.query.text)}'>${validator.escape(String(ctx.query.text))}</p>`; // safe: cross-site-scripting
});

router.get('/tagline', (ctx) => {
  ctx.type = 'html';
  ctx.body = `<p>${decodeURIComponent(_.escape(ctx.query.text))}</p>`; // flaw: cross-site-scripting
});

router.get('/profile', (ctx) => {
  const site = String(ctx.query.website);
  if (!/^https?:\/\//.test(site)) ctx.throw(400);
  ctx.type = 'html';
  if (ctx.query.compact) {
    ctx.body = `<a href="${site}">Site</a>`; // flaw: cross-site-scripting
  } else {
    ctx.body = `<a href="${_.escape(site)}">Visit the site</a>`; // safe: cross-site-scripting
  }
});

router.get('/config', (ctx) => {
  const file = fs.realpathSync(path.join(SITES, 'shared', 'current'));
  const wanted = path.resolve(file, String(ctx.query.name));
  if (wanted.indexOf(file + path.sep) !== 0) ctx.throw(403);
  ctx.body = { text: fs.readFileSync(wanted, 'utf8') }; // safe: path-traversal
});

router.get('/logs', (ctx) => {
  const name = String(ctx.query.name);
  if (name.startsWith('..') || path.isAbsolute(name)) ctx.throw(403);
  ctx.body = { text: fs.readFileSync(path.join(SITES, name), 'utf8') }; // flaw: path-traversal
});

app.use(bodyParser()).use(router.routes());
app.listen(3000);
