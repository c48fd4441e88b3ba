import { execSync as run } from "node:child_process";
import { Container, inject } from "inversify";
import { controller, httpGet, queryParam } from "inversify-express-utils";
import { Get, JsonController, QueryParam } from "routing-controllers";
import * as tsoa from "tsoa";
import * as tsyringe from "tsyringe";

const STORE = Symbol("store");
class Disk { keep(name) { run(name); } } // flaw: command-injection
class Tape { keep(name) { run(name); } } // safe: command-injection
class Queue { add(name) { run(name); } } // flaw: command-injection
const container = new Container();
container.bind(STORE).to(Disk);
container.bind("archive").to(Tape);
tsyringe.container.register("queue", { useClass: Queue });

@controller("/a") export class A {
  constructor(@inject(STORE) private store) {}
  @httpGet("/") all(@queryParam("name") name) { this.store.keep(name); }
}
@JsonController("/b") export class B {
  constructor(@tsyringe.inject("queue") private queue) {}
  @Get("/") all(@QueryParam("name") name) { this.queue.add(name); }
}
@tsoa.Route("c") export class C {
  @tsoa.Get() all(@tsoa.Query() name, @tsoa.Inject() clock) {
    run(name); // flaw: command-injection
    run(clock); // safe: command-injection
  }
}
