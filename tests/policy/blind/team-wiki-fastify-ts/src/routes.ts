import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import type { FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import sanitizeHtml from 'sanitize-html';
import { marked } from 'marked';
import { DiskStore, type PageStore } from './store.js';

type Edit = { Body: { title: string; markdown: string; author: string } };
type History = { Querystring: { since: string; count: string } };

const run = promisify(exec);
const store: PageStore = new DiskStore('/srv/wiki');

async function history(request: FastifyRequest<History>, reply: FastifyReply) {
  const since = encodeURIComponent(request.query.since);
  const count = Number.parseInt(request.query.count, 10);
  const recent = await run(`git -C /srv/wiki log --oneline -n ${count}`); // safe: command-injection
  const older = await run(`git -C /srv/wiki log --oneline --until='${request.query.since}'`); // flaw: command-injection
  if (!recent.stdout) {
    return reply.redirect(`/wiki/empty?since=${since}`); // safe: open-redirect
  }
  return reply.send({ since: request.query.since, recent: recent.stdout, older: older.stdout }); // safe: cross-site-scripting
}

export const pages: FastifyPluginAsync = async (app) => {
  app.get<History>('/history', history);

  app.get<{ Params: { '*': string } }>('/raw/*', async (request) => {
    return { markdown: await store.load(request.params['*']) };
  });

  app.post<Edit>('/preview', async (request, reply) => {
    const html = await marked.parse(request.body.markdown);
    return reply.type('text/html').send(html); // flaw: cross-site-scripting
  });

  app.post<Edit>('/excerpt', async (request, reply) => {
    const html = sanitizeHtml(await marked.parse(request.body.markdown.slice(0, 400)));
    return reply.type('text/html').send(html); // safe: cross-site-scripting
  });

  app.put<Edit>('/pages', async (request, reply) => {
    const { title, markdown } = request.body;
    const author = sanitizeHtml(request.body.author);
    await store.save(title, markdown);
    await run(`git -C /srv/wiki commit -am "Edit by ${author}"`); // flaw: command-injection
    return reply.code(303).header('location', request.headers.referer ?? '/wiki').send(); // flaw: open-redirect
  });

  app.post<{ Body: { template: string; space: string } }>('/spaces', async ({ body }) => {
    await store.createSpace(body.space, body.template);
    return { created: true };
  });
};
