import Fastify from 'fastify';
import { pages } from './routes.js';

const app = Fastify();
await app.register(pages, { prefix: '/wiki' });
await app.listen({ port: Number(process.env.PORT ?? 3600) });
