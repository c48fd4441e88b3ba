import { createPool, escape, escapeId } from 'mysql2/promise';
import superagent from 'superagent';

const pool = createPool({ uri: process.env.MYSQL_URL });

export async function answersFor(organisation: string) {
  const [rows] = await pool.query({ sql: `SELECT * FROM answers WHERE org = '${organisation}'`, timeout: 5000 }); // flaw: sql-injection
  return rows;
}

export async function countByRegion(region: string, column: string) {
  const [rows] = await pool.query(`SELECT count(${escapeId(column)}) FROM answers WHERE region = ${escape(region)}`); // safe: sql-injection
  return rows;
}

export async function saveAnswer(question: string, answer: string): Promise<void> {
  const connection = await pool.getConnection();
  try {
    await connection.execute('INSERT INTO answers (question, answer) VALUES (?, ?)', [question, answer]); // safe: sql-injection
  } finally {
    connection.release();
  }
}

export function isVisible(rule: string, answer: string): boolean {
  const test = Function('answer', `"use strict"; return (${rule});`); // flaw: code-injection
  return Boolean(test(answer));
}

export async function deliver(targets: string[], answer: string): Promise<void> {
  for (const target of new Set(targets)) {
    await superagent.post(target).send({ answer }); // flaw: request-forgery
  }
  await superagent.post('https://metrics.example.com/answers').send({ answer }); // safe: request-forgery
}
