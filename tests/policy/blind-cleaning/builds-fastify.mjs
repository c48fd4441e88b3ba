import Fastify from 'fastify';
import { execSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';

const app = Fastify();

const buildSchema = {
  body: {
    type: 'object',
    required: ['commit', 'target', 'jobs', 'message', 'branch'],
    properties: {
      commit: { type: 'string', pattern: '^[0-9a-f]{40}$' },
      target: { type: 'string', enum: ['debug', 'release'] },
      jobs: { type: 'integer', minimum: 1 },
      message: { type: 'string', maxLength: 200 },
      branch: { type: 'string', pattern: '[a-z0-9-]+' },
    },
  },
};

app.post('/builds', { schema: buildSchema }, async (request) => {
  const { commit, target, jobs, message, branch, flags } = request.body;
  execSync(`git checkout ${commit}`); // safe: command-injection
  execSync(`make -j${jobs} ${target}`); // safe: command-injection
  execSync(`git notes add -m "${message}"`); // flaw: command-injection
  execSync(`git push origin ${branch}`); // flaw: command-injection
  execSync(`./configure ${flags}`); // flaw: command-injection
  return { queued: true };
});

app.route({
  method: 'GET',
  url: '/builds/:id/log',
  schema: {
    params: { type: 'object', properties: { id: { type: 'string', format: 'uuid' } } },
    querystring: { type: 'object', properties: { step: { type: 'string' } } },
  },
  async handler(request) {
    const summary = await readFile(`/var/builds/${request.params.id}/summary`, 'utf8'); // safe: path-traversal
    const step = await readFile(`/var/builds/steps/${request.query.step}`, 'utf8'); // flaw: path-traversal
    return { summary, step };
  },
});

app.post('/builds/retry', { schema: buildSchema, attachValidation: true }, async (request) => {
  execSync(`git checkout ${request.body.commit}`); // flaw: command-injection
  return { queued: true };
});

app.get('/echo', async (request, reply) => {
  return reply.send(`unknown build ${request.query.name}`); // safe: cross-site-scripting
});

app.get('/status', async (request, reply) => {
  return reply.type('text/html').send(`<p>${request.query.name}</p>`); // flaw: cross-site-scripting
});

app.listen({ port: 3000 });
