import { Controller, Get, Req } from "@nestjs/common";
import { Disk } from "./s";
@Controller() export class C {
  constructor(private disk: Disk) {}
  @Get("a") a(@Req() req) { this.disk.usage(req.query.d); }
}
