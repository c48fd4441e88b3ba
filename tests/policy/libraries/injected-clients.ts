import { Controller, Get, Query } from "@nestjs/common";
import { HttpService } from "@nestjs/axios";
import { InjectConnection } from "@nestjs/sequelize";
import { InjectRepository } from "@nestjs/typeorm";
import type { Knex } from "knex";
import type { EntityManager } from "@mikro-orm/postgresql";

class Notes {
  query(text: string) { return text.length; }
  exec(text: string) { return text.length; }
}

@Controller()
export class Search {
  constructor(
    @InjectRepository(Object) private users,
    @InjectConnection() private sequelize,
    private trx: Knex.Transaction,
    private em: EntityManager,
    private http: HttpService,
    private notes: Notes,
  ) {}

  @Get()
  search(@Query("q") q: string) {
    this.users.createQueryBuilder().orderBy(q); // flaw: sql-injection
    this.users.findBy({ q }); // safe: sql-injection
    this.sequelize.literal(q); // flaw: sql-injection
    this.trx.raw(q); // flaw: sql-injection
    this.em.execute(q); // flaw: sql-injection
    this.http.get(q); // flaw: request-forgery
    this.http.axiosRef.post(q); // flaw: request-forgery
    this.http.post("https://a.example/", { q }); // safe: request-forgery
    this.notes.query(q); // safe: sql-injection
    this.notes.exec(q); // safe: command-injection
  }
}
