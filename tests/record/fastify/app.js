import { readFile } from "node:fs/promises";
import { PGlite } from "@electric-sql/pglite";
import Fastify from "fastify";
import got from "got";

export const database = new PGlite();
export const app = Fastify();

app.get("/page/:title", (request, reply) => reply.type("text/html").send(`<h1>${request.params.title}</h1>`)); // confirmed: cross-site-scripting
app.get("/text/:title", (request, reply) => reply.send(`<h1>${request.params.title}</h1>`));
app.get("/go", (request, reply) => reply.redirect(request.query.to)); // confirmed: open-redirect
app.post("/rows", async (request) => (await database.query(`SELECT '${request.body.name}'`)).rows); // confirmed: sql-injection
app.post("/call", async (request) => (await got(request.body.url)).body); // confirmed: request-forgery
app.post("/get", async (request) => (await got.get(request.body.url)).body); // confirmed: request-forgery

async function notes(scope) {
  scope.post("/:id", async (request) => {
    const { rows } = await database.query("SELECT $1::text AS name", [request.body.name]);
    return readFile(`notes/${rows[0].name}`, "utf8").catch(() => "none"); // missed: path-traversal POST /notes/:id
  });
}
app.register(notes, { prefix: "/notes" });
