const express = require("express");
const https = require("node:https"), axios = require("axios"), got = require("got"), ky = require("ky"), { ofetch } = require("ofetch");
const undici = require("undici"), superagent = require("superagent"), request = require("request-promise"), needle = require("needle");
const HOME = "https://a.example/";

express().post("/", async (req) => {
  const { q } = req.query;
  https.get(HOME, { host: q }); // flaw: request-forgery
  https.get(HOME, { path: q }); // safe: request-forgery
  require("node-fetch")(q); // flaw: request-forgery
  fetch(HOME, { method: "POST", body: q }); // safe: request-forgery
  axios.create().putForm(q); // flaw: request-forgery
  axios.post("/a", {}, { baseURL: q }); // flaw: request-forgery
  axios.post(HOME, { host: q, baseURL: q }); // safe: request-forgery
  axios.post(HOME, req.body); // safe: request-forgery
  got.stream.post(q); // flaw: request-forgery
  got.post(HOME, { json: req.body }); // safe: request-forgery
  ky.extend({ prefixUrl: q }); // flaw: request-forgery
  ky.get(HOME, { searchParams: { q } }); // safe: request-forgery
  ofetch("/a", { baseURL: q }); // flaw: request-forgery
  ofetch(HOME, { query: { q } }); // safe: request-forgery
  new undici.Pool(q); // flaw: request-forgery
  new undici.Pool(HOME).request({ path: q, method: "GET" }); // safe: request-forgery
  superagent(q); // flaw: request-forgery
  superagent.agent().set("a", "b").del(q); // flaw: request-forgery
  superagent(q, HOME); // safe: request-forgery
  superagent.post(HOME).set("a", q).query(q).send(q); // safe: request-forgery
  request({ uri: q }); // flaw: request-forgery
  request({ uri: HOME, qs: { q } }); // safe: request-forgery
  needle("get", q); // flaw: request-forgery
  needle.post(HOME, req.body); // safe: request-forgery
  const page = await (await require("puppeteer").launch()).newPage();
  page.goto(q); // flaw: request-forgery
  page.goto("https://a.example/find?q=" + q); // safe: request-forgery
  const context = await (await require("playwright").chromium.launch()).newContext();
  (await context.newPage()).goto(q); // flaw: request-forgery
});
