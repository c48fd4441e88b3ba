import { execSync as run } from "node:child_process";
import express from "express";
import formidable from "formidable";
import multer from "multer";
multer.diskStorage({ filename: (_, file, done) => done(null, file.originalname) }); // safe: path-traversal
multer.diskStorage({ filename: (_, file, done) => done(null, decodeURIComponent(file.originalname)) }); // flaw: path-traversal
multer.diskStorage({ filename: (_, file, done) => done(null, file.fieldname) }); // flaw: path-traversal
multer.diskStorage({ filename: (_, file, done) => done(null, `${Date.now()}`) }); // safe: path-traversal
express().post("/", async (req) => {
  const [fields, files] = await formidable({}).parse(req);
  run(fields.title[0]); // flaw: command-injection
  run(files.doc[0].originalFilename); // flaw: command-injection
  run(files.doc[0].filepath); // safe: command-injection
});
