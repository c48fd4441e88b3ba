import express, { NextFunction, Request, Response } from 'express';
import { z } from 'zod';
import * as v from 'valibot';
import { Pool } from 'pg';
import { MongoClient } from 'mongodb';
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const app = express();
app.use(express.json());
const db = new Pool();
const coupons = new MongoClient('mongodb://db').db('shop').collection('coupons');

const Order = z.object({
  customerId: z.string().uuid(),
  quantity: z.coerce.number().int().positive(),
  status: z.enum(['open', 'paid']),
  note: z.string().min(1).max(500),
  callback: z.string().url(),
  address: z.object({ zip: z.string().regex(/^\d{5}$/), city: z.string().trim() }),
});
const Coupon = z.object({ code: z.string(), owner: z.any() });
const Amend = Order.pick({ customerId: true }).extend({ reason: z.string() });
const Print = v.object({
  printer: v.picklist(['front', 'back']),
  copies: v.pipe(v.number(), v.integer()),
  template: v.pipe(v.string(), v.regex(/^[a-z]+$/)),
  title: v.pipe(v.string(), v.maxLength(80)),
});

const validate = (schema: z.ZodTypeAny) => (req: Request, res: Response, next: NextFunction) => {
  const result = schema.safeParse(req.body);
  if (!result.success) {
    res.sendStatus(422);
    return;
  }
  req.body = result.data;
  next();
};

app.post('/orders', async (req: Request, res: Response) => {
  const order = Order.parse(req.body);
  await db.query(`INSERT INTO orders VALUES ('${order.customerId}', ${order.quantity}, '${order.status}')`); // safe: sql-injection
  await db.query(`INSERT INTO notes VALUES ('${order.note}')`); // flaw: sql-injection
  await db.query(`SELECT * FROM zones WHERE zip = '${order.address.zip}'`); // safe: sql-injection
  await db.query(`SELECT * FROM zones WHERE city = '${order.address.city}'`); // flaw: sql-injection
  await fetch(order.callback); // flaw: request-forgery
  res.sendStatus(201);
});

app.post('/orders/draft', async (req: Request, res: Response) => {
  Order.safeParse(req.body);
  await db.query(`INSERT INTO drafts VALUES ('${req.body.customerId}')`); // flaw: sql-injection
  res.sendStatus(201);
});

app.post('/orders/import', async (req: Request, res: Response) => {
  const order = req.body as z.infer<typeof Order>;
  await db.query(`UPDATE stock SET amount = amount - ${order.quantity}`); // flaw: sql-injection
  res.sendStatus(201);
});

app.post('/orders/amend', validate(Amend), async (req: Request, res: Response) => {
  await db.query(`DELETE FROM holds WHERE customer = '${req.body.customerId}'`); // safe: sql-injection
  await db.query(`INSERT INTO amendments VALUES ('${req.body.reason}')`); // flaw: sql-injection
  res.sendStatus(204);
});

app.post('/coupons', async (req: Request, res: Response) => {
  const parsed = Coupon.safeParse(req.body);
  if (parsed.success === false) {
    res.sendStatus(422);
    return;
  }
  const byCode = await coupons.findOne({ code: parsed.data.code }); // safe: nosql-injection
  const byOwner = await coupons.findOne({ owner: parsed.data.owner }); // flaw: nosql-injection
  res.json({ found: Boolean(byCode || byOwner) });
});

app.post('/print', (req: Request, res: Response) => {
  const job = v.parse(Print, req.body);
  readFileSync(`/srv/templates/${job.template}.ps`); // safe: path-traversal
  execSync(`lp -d ${job.printer} -n ${job.copies} label.ps`); // safe: command-injection
  execSync(`lp -t "${job.title}" cover.ps`); // flaw: command-injection
  res.sendStatus(202);
});

app.listen(3000);
