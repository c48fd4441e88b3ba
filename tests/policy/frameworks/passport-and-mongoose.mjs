import { execSync as run } from "node:child_process";
import express from "express";
import mongoose from "mongoose";
import { Strategy as Jwt } from "passport-jwt";
import { Strategy as Local } from "passport-local";

const schema = new mongoose.Schema({});
schema.pre("save", function () {
  run(this.note); // flaw: command-injection
  run(this.made); // safe: command-injection
});
schema.methods.hasPassword = (password) => run(password); // flaw: command-injection
schema.plugin((plugged) => { plugged.statics.sorted = (order) => run(order); }); // flaw: command-injection
const User = mongoose.model("User", schema);

new Local(async (name, password) => (await User.findOne({ name: String(name) })).hasPassword(password));
new Local({ passReqToCallback: true }, (r, name) => {
  run(name); // flaw: command-injection
  run(r.sessionID); // safe: command-injection
});
new Jwt({}, (payload) => run(payload.sub)); // safe: command-injection
express().post("/", async (req) => {
  await new User({ note: req.body.note, made: "now" }).save();
  User.sorted(req.query.order);
});
