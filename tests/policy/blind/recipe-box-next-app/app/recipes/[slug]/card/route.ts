import { promises as fs } from 'node:fs';
import path from 'node:path';
import { NextResponse } from 'next/server';
import { escape } from 'lodash';

type Context = { params: Promise<{ slug: string }> };

const CARDS = path.join(process.cwd(), 'cards');
const headers = { 'content-type': 'text/html; charset=utf-8' };

export async function GET(request: Request, { params }: Context) {
  const { slug } = await params;
  const query = new URL(request.url).searchParams;
  const note = query.get('note');
  const css = await fs.readFile(path.join(CARDS, query.get('theme') ?? 'plain.css'), 'utf8'); // flaw: path-traversal
  if (note) {
    return new Response(`<style>${css}</style><aside>${note}</aside>`, { headers }); // flaw: cross-site-scripting
  }
  return new Response(`<h1>${escape(slug)}</h1>`, { headers }); // safe: cross-site-scripting
}

export async function POST(request: Request, context: Context) {
  const form = await request.formData();
  const { slug } = await context.params;
  const photo = form.get('photo') as File;
  const bytes = Buffer.from(await photo.arrayBuffer());
  await fs.writeFile(path.join(CARDS, `${crypto.randomUUID()}.jpg`), bytes); // safe: path-traversal
  const next = form.get('next');
  if (typeof next === 'string') {
    return NextResponse.redirect(new URL(next, request.url), 303); // flaw: open-redirect
  }
  return NextResponse.redirect(`https://recipes.example.com/recipes/${slug}`, 303); // safe: open-redirect
}
