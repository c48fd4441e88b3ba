import { Body, Controller, Delete, Get, Param, ParseIntPipe, ParseUUIDPipe, Post, Query } from '@nestjs/common';
import { execSync } from 'node:child_process';
import { Pool } from 'pg';
import { CreateItemDto, ListItemsDto, Restock } from './items.dto';

@Controller('items')
export class ItemsController {
  private readonly db = new Pool();

  @Post()
  async create(@Body() dto: CreateItemDto) {
    await this.db.query(`INSERT INTO items (supplier, unit) VALUES ('${dto.supplierId}', '${dto.unit}')`); // safe: sql-injection
    await this.db.query(`INSERT INTO names VALUES ('${dto.name}')`); // flaw: sql-injection
    await this.db.query(`INSERT INTO weights VALUES (${dto.weight})`); // flaw: sql-injection
    await this.db.query(`INSERT INTO sizes VALUES (${dto.size.width})`); // safe: sql-injection
    await this.db.query(`INSERT INTO boxes VALUES (${dto.packaging.width})`); // flaw: sql-injection
    execSync(`barcode -b ${dto.sku}`); // safe: command-injection
    await fetch(dto.photo); // flaw: request-forgery
  }

  @Get()
  async list(@Query() query: ListItemsDto) {
    await this.db.query(`SELECT * FROM items ORDER BY ${query.sort}`); // safe: sql-injection
    await this.db.query(`SELECT * FROM items ORDER BY id ${query.direction}`); // flaw: sql-injection
  }

  @Post(':id/restock')
  async restock(@Param('id', ParseIntPipe) id: number, @Body() body: Restock) {
    await this.db.query(`UPDATE items SET touched = now() WHERE id = ${id}`); // safe: sql-injection
    await this.db.query(`UPDATE totals SET amount = amount + ${body.amount}`); // flaw: sql-injection
  }

  @Delete(':supplier/:sku')
  async remove(@Param('supplier', new ParseUUIDPipe()) supplier: string, @Param('sku') sku: string) {
    await this.db.query(`DELETE FROM offers WHERE supplier = '${supplier}'`); // safe: sql-injection
    await this.db.query(`DELETE FROM items WHERE sku = '${sku}'`); // flaw: sql-injection
  }
}
