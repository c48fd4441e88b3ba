import { Body, Controller, Post, Query, Req, Res } from "@nestjs/common";
import { InjectConnection } from "@nestjs/mongoose";
@Controller()
export class Files {
  @InjectConnection() connection;
  @Post("a") go(@Query("to") to, @Res() answer) {
    answer.code(302).redirect(to); // flaw: open-redirect
    answer.code(302).redirect(`/files/${to}`); // safe: open-redirect
  }
  @Post("b") async add(@Req() incoming) {
    eval(incoming.rawBody); // flaw: code-injection
    eval((await incoming.file()).filename); // flaw: code-injection
    eval((await incoming.file()).type); // safe: code-injection
  }
  @Post("c") find(@Body() body) {
    this.connection.collection("files").find({ name: body.name }); // flaw: nosql-injection
    this.connection.collection("files").find({ name: String(body.name) }); // safe: nosql-injection
  }
}
