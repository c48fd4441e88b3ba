const Hapi = require('@hapi/hapi');
const Joi = require('joi');
const fs = require('fs');
const { Pool } = require('pg');

const db = new Pool();
const server = Hapi.server({ port: 3000 });

server.route({
  method: 'GET',
  path: '/shelves/{shelf}',
  options: {
    validate: {
      params: Joi.object({ shelf: Joi.string().alphanum().required() }),
      query: Joi.object({
        limit: Joi.number().integer().default(20),
        sort: Joi.string().valid('title', 'year'),
        order: Joi.string().allow('asc', 'desc'),
        author: Joi.string().max(100),
      }),
    },
  },
  handler: async (request) => {
    const { limit, sort, order, author } = request.query;
    await db.query(`SELECT * FROM books WHERE shelf = '${request.params.shelf}'`); // safe: sql-injection
    await db.query(`SELECT * FROM books ORDER BY ${sort} LIMIT ${limit}`); // safe: sql-injection
    await db.query(`SELECT * FROM books ORDER BY year ${order}`); // flaw: sql-injection
    await db.query(`SELECT * FROM books WHERE author = '${author}'`); // flaw: sql-injection
    return { ok: true };
  },
});

server.route({
  method: 'POST',
  path: '/loans',
  options: { validate: { payload: Joi.object({ book: Joi.number() }), failAction: 'log' } },
  handler: async (request) => {
    await db.query(`INSERT INTO loans VALUES (${request.payload.book})`); // flaw: sql-injection
    return { ok: true };
  },
});

const coverSchema = Joi.object({ id: Joi.string().hex().length(24).required(), size: Joi.string().required() });

server.route({
  method: 'DELETE',
  path: '/covers',
  handler: (request, h) => {
    const { error, value } = coverSchema.validate(request.payload);
    if (error) return h.response().code(400);
    fs.unlinkSync(`/srv/covers/${value.id}`); // safe: path-traversal
    fs.unlinkSync(`/srv/covers/sizes/${value.size}`); // flaw: path-traversal
    return { ok: true };
  },
});

server.route({
  method: 'DELETE',
  path: '/scans',
  handler: (request) => {
    const { value } = coverSchema.validate(request.payload);
    fs.unlinkSync(`/srv/scans/${value.id}`); // flaw: path-traversal
    return { ok: true };
  },
});

server.route({
  method: 'DELETE',
  path: '/samples',
  handler: async (request) => {
    const { id } = await coverSchema.validateAsync(request.payload);
    fs.unlinkSync(`/srv/samples/${id}`); // safe: path-traversal
    return { ok: true };
  },
});

server.start();
