import { createServer, request as httpRequest } from 'node:http';
import https from 'node:https';
import { parse } from 'node:url';
import { request } from 'undici';
import { bodyOf, page } from './util.mjs';

const MIRRORS = new Set(['eu.cdn.example.com', 'us.cdn.example.com']);
const server = createServer();

function relay(res) {
  return (upstream) => {
    res.writeHead(upstream.statusCode, { 'content-type': 'application/octet-stream' });
    upstream.pipe(res);
  };
}

async function route(req, res) {
  const { pathname, query } = parse(req.url, true);

  if (pathname === '/icon') {
    https.get({ hostname: query.site, path: '/favicon.ico' }, relay(res)); // flaw: request-forgery
  } else if (pathname === '/thumbnail') {
    https.get({ hostname: 'thumbs.example.com', path: `/render?url=${query.url}` }, relay(res)); // safe: request-forgery
  } else if (pathname === '/asset' && MIRRORS.has(query.mirror)) {
    https.get(`https://${query.mirror}/assets/${query.id}`, relay(res)); // safe: request-forgery
  } else if (pathname === '/docs') {
    https.get('https://docs.example.com' + query.page, relay(res)); // flaw: request-forgery
  } else if (pathname === '/forward') {
    const options = { method: req.method, port: 80, path: '/' };
    options.host = req.headers['x-upstream'];
    req.pipe(httpRequest(options, relay(res))); // flaw: request-forgery
  } else if (pathname === '/check') {
    const { links } = JSON.parse(await bodyOf(req));
    const answers = await Promise.all(links.map((link) => request(link, { method: 'HEAD' }))); // flaw: request-forgery
    res.setHeader('content-type', 'application/json');
    res.end(JSON.stringify(answers.map((answer) => answer.statusCode)));
  } else if (pathname === '/popular') {
    const url = new URL('https://stats.example.com/top');
    url.searchParams.set('topic', query.topic);
    const top = await (await fetch(url)).json(); // safe: request-forgery
    res.writeHead(302, { location: top.articleUrl }).end(); // safe: open-redirect
  } else if (pathname === '/out') {
    res.statusCode = 302;
    res.setHeader('Location', query.url); // flaw: open-redirect
    res.end();
  } else if (pathname === '/leaving') {
    res.setHeader('content-type', 'text/html');
    res.end(page('Leaving', `<p>You are going to ${query.url}</p>`)); // flaw: cross-site-scripting
  } else {
    res.writeHead(404, { 'content-type': 'text/html' });
    res.end(page('Not found', `<a href="/icon?site=${encodeURIComponent(query.site)}">Try the icon</a>`)); // safe: cross-site-scripting
  }
}

server.on('request', (req, res) => {
  route(req, res).catch(() => res.destroy());
});
server.listen(8088);
