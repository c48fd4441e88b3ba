import { Router } from "express";

const PARTNERS = new Set(["example.org", "example.net"]);
const PAGES = ["/reports", "/tools"];

export const links = Router();

links.post("/preview", async (req, res) => {
  const page = await fetch(req.body.url); // flaw: request-forgery
  res.json({ status: page.status });
});

links.post("/safe/preview", async (req, res) => {
  const url = new URL(req.body.url);
  if (!PARTNERS.has(url.hostname)) return void res.sendStatus(403);
  const page = await fetch(url, { redirect: "error" }); // safe: request-forgery
  res.json({ status: page.status });
});

links.post("/back", (req, res) => {
  res.redirect(req.body.to); // flaw: open-redirect
});

links.post("/safe/back", (req, res) => {
  res.redirect(PAGES.includes(req.body.to) ? req.body.to : "/"); // safe: open-redirect
});
