import escapeHtml from "escape-html";
import { Router, type Request, type RequestHandler } from "express";
import { ReportStore } from "../lib/store.js";

const store = new ReportStore("reports");

function asJson(produce: (request: Request) => Promise<unknown>): RequestHandler {
  return (request, response, next) => produce(request).then((result) => response.json(result), next);
}

function page(title: string): string {
  return `<h1>${title}</h1>`;
}

export const reports = Router();

reports.get("/by", asJson((request) => store.find({ owner: String(request.query.owner) })));
reports.get("/safe/by", asJson((request) => store.findSafely({ owner: String(request.query.owner) })));
reports.get("/file", asJson((request) => store.read(String(request.query.name))));
reports.get("/safe/file", asJson((request) => store.readSafely(String(request.query.name))));

reports.get("/new/:title", (request, response) => {
  response.send(page(request.params.title)); // flaw: cross-site-scripting
});

reports.get("/safe/new/:title", (request, response) => {
  response.send(page(escapeHtml(request.params.title))); // safe: cross-site-scripting
});
