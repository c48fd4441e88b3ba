import { NextResponse, type NextRequest } from 'next/server';
import { Prisma } from '@prisma/client';
import { prisma, retag } from '../../../lib/db';

interface Changes {
  id: string;
  tags: string[];
  photoUrl?: string;
}

export async function GET(request: NextRequest) {
  const params = request.nextUrl.searchParams;
  const cuisine = params.get('cuisine') ?? 'italian';
  const sort = params.get('sort') ?? 'title';
  const total = await prisma.$queryRaw`SELECT count(*)::int FROM recipes WHERE cuisine = ${cuisine}`; // safe: sql-injection
  const rows = await prisma.$queryRaw`SELECT * FROM recipes ORDER BY ${Prisma.raw(sort)}`; // flaw: sql-injection
  return NextResponse.json({ cuisine, total, rows }); // safe: cross-site-scripting
}

export const PATCH = async (request: Request) => {
  const changes = (await request.json()) as Changes;
  await retag(changes.id, changes.tags);
  if (changes.photoUrl) {
    const probe = await fetch(changes.photoUrl, { method: 'HEAD' }); // flaw: request-forgery
    return Response.json({ photoOk: probe.ok });
  }
  return new Response(null, { status: 204 });
};
