import { execSync as run } from "node:child_process";
export const handler = async (event, context) => {
  run(event.queryStringParameters.line); // flaw: command-injection
  run(event.requestContext.requestId + context.functionName); // safe: command-injection
  return { statusCode: 302, headers: { Location: event.pathParameters.to } }; // flaw: open-redirect
};
