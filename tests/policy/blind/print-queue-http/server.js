'use strict';

const http = require('node:http');
const fs = require('node:fs');
const path = require('node:path');
const { exec, execFile } = require('node:child_process');
const escapeHtml = require('escape-html');

const SPOOL = process.env.SPOOL_DIR || '/var/spool/kiosk';
const PRINTERS = new Set(['lobby', 'second-floor', 'plotter']);

function readJson(stream) {
  return new Promise((resolve, reject) => {
    const parts = [];
    stream.on('data', (part) => parts.push(part));
    stream.on('error', reject);
    stream.on('end', () => resolve(Buffer.concat(parts).toString('utf8')));
  }).then(JSON.parse);
}

const routes = {
  async 'POST /jobs'(req, res) {
    const { title, copies, printer } = await readJson(req);
    const done = (err) => res.writeHead(err ? 500 : 202).end();
    if (!PRINTERS.has(printer)) {
      res.writeHead(400, { 'Content-Type': 'text/html' });
      res.end(`<p>No printer called ${printer}</p>`); // flaw: cross-site-scripting
    } else if (title) {
      exec(`lp -d ${printer} -t "${title}" ${SPOOL}/current.pdf`, done); // flaw: command-injection
    } else {
      exec(`lp -d ${printer} -n ${parseInt(copies, 10) || 1} ${SPOOL}/current.pdf`, done); // safe: command-injection
    }
  },

  'PUT /documents'(req, res) {
    const out = fs.createWriteStream(path.join(SPOOL, req.headers['x-file-name'])); // flaw: path-traversal
    out.on('error', () => res.writeHead(500).end());
    req.pipe(out).on('finish', () => res.writeHead(201).end());
  },

  async 'DELETE /documents'(req, res, params) {
    const name = path.basename(params.get('name'));
    await fs.promises.unlink(path.join(SPOOL, `${name}.pdf`)); // safe: path-traversal
    res.writeHead(303, { Location: params.get('back') || '/' }); // flaw: open-redirect
    res.end();
  },

  'GET /queue'(req, res, params) {
    const owner = params.get('owner') ?? 'kiosk';
    execFile('lpstat', ['-u', owner], (err, stdout) => { // safe: command-injection
      res.setHeader('Content-Type', 'text/html; charset=utf-8');
      res.write(`<h1>Jobs of ${escapeHtml(owner)}</h1>`); // safe: cross-site-scripting
      res.write(`<a href="/queue?page=${params.get('page')}">Reload</a>`); // flaw: cross-site-scripting
      res.end(`<pre>${escapeHtml(err ? 'unavailable' : stdout)}</pre>`);
    });
  },

  'POST /cancel'(req, res) {
    let raw = '';
    req.on('data', (chunk) => { raw += chunk; });
    req.on('end', () => {
      const ids = new URLSearchParams(raw).getAll('job');
      exec(['cancel', ...ids].join(' '), () => res.end()); // flaw: command-injection
    });
  },
};

http.createServer(async (req, res) => {
  const { pathname, searchParams } = new URL(req.url, 'http://localhost');
  const handler = routes[`${req.method} ${pathname}`];
  if (!handler) {
    res.writeHead(404, { 'Content-Type': 'application/json' });
    res.end(JSON.stringify({ missing: pathname })); // safe: cross-site-scripting
    return;
  }
  try {
    await handler(req, res, searchParams);
  } catch {
    res.writeHead(500).end();
  }
}).listen(8631);
