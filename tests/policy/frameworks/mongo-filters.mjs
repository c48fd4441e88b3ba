import middy from "@middy/core";
import express from "express";
import mongoose from "mongoose";
import { WebSocketServer } from "ws";
const User = mongoose.model("User");
express().post("/:name", ({ body, params }) => {
  User.findById(body.id); // flaw: nosql-injection
  User.findById(params.name); // safe: nosql-injection
  User.find().or([{ name: body.name }]); // flaw: nosql-injection
  User.find().or([{ name: params.name }]); // safe: nosql-injection
  User.where("name", body.name); // flaw: nosql-injection
  User.where("name").equals(body.name); // flaw: nosql-injection
  User.where("name").in(body.names); // safe: nosql-injection
  User.where("age").gt(1).find({ name: body.name }); // flaw: nosql-injection
  User.aggregate().match({ name: body.name }); // flaw: nosql-injection
  User.paginate({ name: body.name }); // flaw: nosql-injection
  User.bulkWrite([{ deleteOne: { filter: { name: body.name } } }]); // flaw: nosql-injection
  User.bulkWrite([{ insertOne: { document: { name: body.name } } }]); // safe: nosql-injection
  User.where("name").regex(params.name); // flaw: regex-injection
  User.where("name").regex(RegExp.escape(params.name)); // safe: regex-injection
});
new WebSocketServer({}).on("connection", (socket) => {
  socket.on("message", (text) => {
    User.find({ name: JSON.parse(text.toString()).name }); // flaw: nosql-injection
    User.find({ name: text }); // safe: nosql-injection
  });
});
export const parsed = middy((event) => User.find({ name: event.body.name })); // flaw: nosql-injection
export function handler(event) {
  User.find({ name: JSON.parse(event.body).name }); // flaw: nosql-injection
  User.find({ name: String(JSON.parse(event.body).name) }); // safe: nosql-injection
  User.find({ name: event.body }); // safe: nosql-injection
}
