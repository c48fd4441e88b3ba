import { PrismaClient } from '@prisma/client';

export const prisma = new PrismaClient();

export async function retag(id: string, tags: readonly string[]): Promise<void> {
  const values = tags.map((tag) => `($1, '${tag.trim()}')`).join(', ');
  await prisma.$transaction(async (tx) => {
    await tx.$executeRawUnsafe('DELETE FROM tags WHERE recipe_id = $1', id); // safe: sql-injection
    await tx.$executeRawUnsafe(`INSERT INTO tags (recipe_id, name) VALUES ${values}`, id); // flaw: sql-injection
  });
}
