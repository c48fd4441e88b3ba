import { Hono } from 'hono';
import { serve } from '@hono/node-server';
import { trpcServer } from '@hono/trpc-server';
import { zValidator } from '@hono/zod-validator';
import { initTRPC } from '@trpc/server';
import { z } from 'zod';
import { execSync } from 'node:child_process';
import { unlink } from 'node:fs/promises';

const app = new Hono();
const t = initTRPC.create();

const Resize = z.object({ width: z.number().int(), format: z.union([z.literal('png'), z.literal('webp')]), caption: z.string() });

app.post('/resize', zValidator('json', Resize), (c) => {
  const { width, format, caption } = c.req.valid('json');
  execSync(`convert in.png -resize ${width} out.${format}`); // safe: command-injection
  execSync(`convert in.png -annotate 0 '${caption}' out.png`); // flaw: command-injection
  execSync(`convert in.png -quality ${c.req.query('quality')} out.jpg`); // flaw: command-injection
  return c.json({ ok: true });
});

app.get('/album', zValidator('query', z.object({ year: z.coerce.number(), name: z.string().optional() })), (c) => {
  const { year, name } = c.req.valid('query');
  if (!name) return c.html(`<h1>Photos of ${year}</h1>`); // safe: cross-site-scripting
  if (year < 2000) return c.text(`No album ${name}`); // safe: cross-site-scripting
  return c.html(`<h1>${name}</h1>`); // flaw: cross-site-scripting
});

app.get('/leave', zValidator('query', z.object({ to: z.string().startsWith('https://') })), (c) => {
  return c.redirect(c.req.valid('query').to); // flaw: open-redirect
});

app.get('/tab', zValidator('query', z.object({ to: z.enum(['/photos', '/videos']) })), (c) => {
  return c.redirect(c.req.valid('query').to); // safe: open-redirect
});

const router = t.router({
  remove: t.procedure.input(z.object({ id: z.string().uuid(), sidecar: z.string().endsWith('.json') })).mutation(async ({ input }) => {
    await unlink(`/srv/media/${input.id}`); // safe: path-traversal
    await unlink(`/srv/media/${input.sidecar}`); // flaw: path-traversal
  }),
  purge: t.procedure.input(z.array(z.number())).mutation(({ input }) => {
    execSync(`./bin/purge ${input.join(' ')}`); // safe: command-injection
  }),
  retag: t.procedure.input(z.array(z.string())).mutation(({ input }) => {
    execSync(`./bin/retag ${input.join(' ')}`); // flaw: command-injection
  }),
  rotate: t.procedure.input((raw) => raw as { degrees: number }).mutation(({ input }) => {
    execSync(`mogrify -rotate ${input.degrees} in.png`); // flaw: command-injection
  }),
});

app.use('/trpc/*', trpcServer({ router }));
serve(app);
