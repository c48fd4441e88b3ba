import { execSync as run } from "node:child_process";
import { Body, Controller, createParamDecorator, DefaultValuePipe, Get, Headers, Inject, Injectable, Module } from "@nestjs/common";
import { Param, ParseIntPipe, ParseUUIDPipe, Post, Query, Req, Res, UploadedFile, UseGuards, UsePipes } from "@nestjs/common";
import { Args, Mutation, Resolver } from "@nestjs/graphql";
import { PassportStrategy } from "@nestjs/passport";
import { MessageBody, SubscribeMessage, WebSocketGateway } from "@nestjs/websockets";
import { Strategy as Jwt } from "passport-jwt";
import { Strategy as Local } from "passport-local";

const Tenant = createParamDecorator((_, context) => context.switchToHttp().getRequest().headers["x-tenant"]);
const Account = createParamDecorator((_, context) => context.switchToHttp().getRequest().user);

@Injectable() class Guard {
  canActivate(context) {
    run(context.switchToHttp().getRequest().query.key); // flaw: command-injection
    run(context.getHandler().name); // safe: command-injection
  }
}
class Trim {
  transform(value, about) {
    run(value); // flaw: command-injection
    run(about.type); // safe: command-injection
  }
}
@Injectable() export class ByPassword extends PassportStrategy(Local) {
  validate(name, password) { run(password); } // flaw: command-injection
}
@Injectable() export class ByToken extends PassportStrategy(Jwt) {
  validate(payload) { run(payload.sub); } // safe: command-injection
}

class Disk { keep(name) { run(name); } } // flaw: command-injection
class Tape { keep(name) { run(name); } } // safe: command-injection
interface Reporter { report(text: string): void }
export class Mailer implements Reporter { report(text) { run(text); } } // flaw: command-injection

@Controller("things") @UseGuards(Guard) export class Things {
  constructor(@Inject("STORE") private store, @Inject("REPORTERS") private reporters: Reporter[]) {}
  @Post() @UsePipes(new Trim()) add(@Body() body, @Headers("x-note") note, @UploadedFile() file) {
    this.store.keep(body.name);
    for (const reporter of this.reporters) reporter.report(note);
    run(file.originalname); // flaw: command-injection
    run(file.path); // safe: command-injection
  }
  @Get(":id") one(@Param("id", new ParseUUIDPipe()) id, @Query("page", new DefaultValuePipe(1), ParseIntPipe) page) {
    run(id + page); // safe: command-injection
  }
  @Get() all(@Query("sort", new DefaultValuePipe("name")) sort, @Tenant() tenant, @Account() account) {
    run(sort); // flaw: command-injection
    run(tenant); // flaw: command-injection
    run(account.id); // safe: command-injection
  }
  @Get("away") away(@Req() request, @Res() response) {
    response.redirect(request.query.to); // flaw: open-redirect
  }
}
@Resolver() export class Notes {
  @Mutation() add(@Args("text") text, @Args("rank", ParseIntPipe) rank) {
    run(text); // flaw: command-injection
    run(rank); // safe: command-injection
  }
}
@WebSocketGateway() export class Chat {
  @SubscribeMessage("say") say(@MessageBody() message) { run(message.text); } // flaw: command-injection
}
@Module({ controllers: [Things], providers: [{ provide: "STORE", useClass: Disk }, { provide: "ARCHIVE", useClass: Tape }] })
export class Shop {}
