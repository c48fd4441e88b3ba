const express = require('express');
const { body, param, query, validationResult, matchedData } = require('express-validator');
const { celebrate, Joi, Segments } = require('celebrate');
const yup = require('yup');
const Ajv = require('ajv');
const { Pool } = require('pg');

const app = express();
app.use(express.json());
const db = new Pool();

function rejectInvalid(req, res, next) {
  if (!validationResult(req).isEmpty()) return res.sendStatus(422);
  next();
}

const leadRules = [body('score').isInt(), body('stage').isIn(['new', 'won']), body('company').trim().notEmpty()];

app.post('/leads', leadRules, rejectInvalid, async (req, res) => {
  await db.query(`INSERT INTO leads (score, stage) VALUES (${req.body.score}, '${req.body.stage}')`); // safe: sql-injection
  await db.query(`INSERT INTO companies VALUES ('${req.body.company}')`); // flaw: sql-injection
  res.sendStatus(201);
});

app.delete('/leads/:id', param('id').isInt(), async (req, res) => {
  await db.query(`DELETE FROM leads WHERE id = ${req.params.id}`); // flaw: sql-injection
  res.sendStatus(204);
});

app.put('/leads/:id/touch', param('id').toInt(), async (req, res) => {
  await db.query(`UPDATE leads SET seen = now() WHERE id = ${req.params.id}`); // safe: sql-injection
  res.sendStatus(204);
});

app.get('/leads/:id', param('id').isUUID(), query('title').escape(), async (req, res) => {
  const errors = validationResult(req);
  if (!errors.isEmpty()) return res.sendStatus(422);
  const { id, title } = matchedData(req);
  await db.query(`SELECT * FROM leads WHERE ref = '${id}'`); // safe: sql-injection
  res.send(`<h1>${title}</h1>`); // safe: cross-site-scripting
});

const callRules = celebrate({
  [Segments.BODY]: Joi.object({ minutes: Joi.number().required(), summary: Joi.string().required() }),
});

app.post('/calls', callRules, async (req, res) => {
  await db.query(`INSERT INTO calls (minutes) VALUES (${req.body.minutes})`); // safe: sql-injection
  await db.query(`INSERT INTO summaries VALUES ('${req.body.summary}')`); // flaw: sql-injection
  await db.query(`UPDATE agents SET busy = false WHERE id = ${req.query.minutes}`); // flaw: sql-injection
  res.sendStatus(201);
});

const taskSchema = yup.object({
  priority: yup.string().oneOf(['low', 'high']).required(),
  days: yup.number().required(),
  title: yup.string().required(),
});

app.post('/tasks', async (req, res) => {
  const task = await taskSchema.validate(req.body);
  await db.query(`INSERT INTO tasks VALUES ('${task.priority}', ${task.days})`); // safe: sql-injection
  await db.query(`INSERT INTO titles VALUES ('${task.title}')`); // flaw: sql-injection
  res.sendStatus(201);
});

app.put('/tasks', async (req, res) => {
  if (!taskSchema.isValid(req.body)) return res.sendStatus(422);
  await db.query(`UPDATE tasks SET priority = '${req.body.priority}'`); // flaw: sql-injection
  res.sendStatus(204);
});

const checkDeal = new Ajv().compile({
  type: 'object',
  required: ['amount', 'currency', 'label'],
  properties: { amount: { type: 'number' }, currency: { type: 'string', pattern: '^[A-Z]{3}$' }, label: { type: 'string' } },
});

app.post('/deals', async (req, res) => {
  if (!checkDeal(req.body)) return res.sendStatus(422);
  await db.query(`INSERT INTO deals VALUES (${req.body.amount}, '${req.body.currency}')`); // safe: sql-injection
  await db.query(`INSERT INTO labels VALUES ('${req.body.label}')`); // flaw: sql-injection
  res.sendStatus(201);
});

app.put('/deals', async (req, res) => {
  checkDeal(req.body);
  await db.query(`UPDATE deals SET amount = ${req.body.amount}`); // flaw: sql-injection
  res.sendStatus(204);
});

app.listen(3000);
