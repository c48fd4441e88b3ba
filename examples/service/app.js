import express from "express";
import { links } from "./routes/links.js";
import { reports } from "./routes/reports.js";
import { search } from "./routes/search.js";
import { tools } from "./routes/tools.js";

const app = express();
app.use(express.json());
app.use("/links", links);
app.use("/reports", reports);
app.use("/search", search);
app.use("/tools", tools);
export const server = app.listen(Number(process.env.PORT ?? 3000), "127.0.0.1");
