import Koa, { type Context, type Next } from 'koa';
import Router from '@koa/router';
import { koaBody } from 'koa-body';
import escapeHtml from 'escape-html';
import { answersFor, countByRegion, deliver, isVisible, saveAnswer } from './services';

interface Submission {
  question: string;
  answer: string;
  showIf?: string;
  webhooks?: string[];
}

const THANKS = new Map([
  ['staff', 'https://intranet.example.com/thanks'],
  ['customer', 'https://www.example.com/thanks'],
]);

async function withOrganisation(ctx: Context, next: Next): Promise<void> {
  ctx.state.organisation = ctx.cookies.get('org') ?? 'public';
  await next();
}

const surveys = new Router();

surveys
  .get('/answers', withOrganisation, async (ctx) => {
    ctx.body = await answersFor(ctx.state.organisation);
  })
  .get('/regions', async (ctx) => {
    ctx.body = await countByRegion(String(ctx.query.region), String(ctx.query.column));
  })
  .post('/answers', koaBody(), async (ctx) => {
    const { question, answer, showIf, webhooks = [] } = ctx.request.body as Submission;
    if (showIf && !isVisible(showIf, answer)) {
      ctx.status = 422;
      ctx.body = `<p>${escapeHtml(question)} does not apply.</p>`; // safe: cross-site-scripting
      return;
    }
    await saveAnswer(question, answer);
    await deliver(webhooks, answer);
    ctx.body = `<p>${escapeHtml(question)}: <b>${answer}</b></p>`; // flaw: cross-site-scripting
  })
  .get('/form', ({ request, response }) => {
    let html = '<form method="post" action="/answers">';
    for (const [name, value] of Object.entries(request.query)) {
      html += `<input type="hidden" name="${name}" value="${escapeHtml(String(value))}">`;
    }
    response.type = 'text/html';
    response.body = html + '</form>'; // flaw: cross-site-scripting
  })
  .get('/finish', (ctx) => {
    const { audience, continueUrl } = ctx.query as Record<string, string>;
    if (continueUrl?.includes('example.com')) {
      ctx.response.redirect(continueUrl); // flaw: open-redirect
      return;
    }
    ctx.redirect(THANKS.get(audience) ?? '/'); // safe: open-redirect
  });

new Koa().use(surveys.routes()).listen(3700);
