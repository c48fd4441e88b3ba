import { execSync as run } from "node:child_process";
import { buildSchema, graphql, GraphQLObjectType } from "graphql";
import { createSchema } from "graphql-yoga";
import { Arg, Query } from "type-graphql";
createSchema({ resolvers: [{ Query: {
  a: (parent, args) => run(args.line), // flaw: command-injection
  b: (parent) => run(parent.tool), // safe: command-injection
} }] });
new GraphQLObjectType({ name: "Query", fields: () => ({ c: { resolve: (_, { line }) => run(line) } }) }); // flaw: command-injection
graphql({ schema: buildSchema(""), rootValue: { d: ({ line }) => run(line) } }); // flaw: command-injection
export class Lines { @Query() e(@Arg("line") line) { run(line); } } // flaw: command-injection
