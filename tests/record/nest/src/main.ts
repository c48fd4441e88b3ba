import { execSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { Body, Controller, Get, Injectable, Module, Post, Query, Res } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import type { Response } from "express";

interface Job {
  name: string;
}

@Injectable()
class Jobs {
  start({ name }: Job): string {
    return String(
      execSync(
        `echo ${name}`, // confirmed: command-injection
      ),
    );
  }

  async log(name: string): Promise<string> {
    return readFile(`logs/${name}`, "utf8").catch(() => "none"); // confirmed: path-traversal
  }
}

@Controller("jobs")
class JobsController {
  constructor(private readonly jobs: Jobs) {}

  @Post()
  start(@Body() job: Job): string {
    return this.jobs.start(job);
  }

  @Get("log")
  log(@Query("name") name: string): Promise<string> {
    return this.jobs.log(name);
  }

  @Get("leave")
  leave(@Query("to") to: string, @Res() response: Response): void {
    response.redirect(to); // confirmed: open-redirect
  }
}

@Module({ controllers: [JobsController], providers: [Jobs] })
class Main {}

export const create = () => NestFactory.create(Main, { logger: false });
