const express = require("express");
const yaml = require("js-yaml"), types = require("js-yaml-js-types");

express().post("/", async (req) => {
  const { q } = req.query;
  require("node-serialize").unserialize(q); // flaw: unsafe-deserialization
  require("node-serialize").serialize(q); // safe: unsafe-deserialization
  require("serialize-to-js").deserialize(q); // flaw: unsafe-deserialization
  require("funcster").deepDeserialize(JSON.parse(q)); // flaw: unsafe-deserialization
  require("cryo").parse(q); // flaw: unsafe-deserialization
  require("cryo").stringify(q); // safe: unsafe-deserialization
  yaml.load(q, { schema: yaml.DEFAULT_FULL_SCHEMA }); // flaw: unsafe-deserialization
  yaml.load(q, { schema: yaml.DEFAULT_SCHEMA.extend(types.all) }); // flaw: unsafe-deserialization
  yaml.loadAll(q, null, { schema: yaml.DEFAULT_SCHEMA.extend([types.function]) }); // flaw: unsafe-deserialization
  yaml.load(q, { schema: yaml.DEFAULT_SCHEMA.extend([types.regexp]) }); // safe: unsafe-deserialization
  yaml.load(q); // safe: unsafe-deserialization
});
