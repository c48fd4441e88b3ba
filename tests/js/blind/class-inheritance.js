class View {
  constructor(model) {
    this.model = model;
  }
  body() {
    return this.model.text;
  }
  render() {
    return `<main>${this.body()}</main>`;
  }
}
class QuoteView extends View {
  body() {
    return `<q>${super.body()}</q>`;
  }
}
class HiddenView extends View {
  body() {
    return 'hidden';
  }
}
const post = { text: source() };
sink(new View(post).render()); // tainted
sink(new QuoteView(post).render()); // tainted
sink(new HiddenView(post).render()); // clean
sink(new QuoteView({ text: 'To be' }).render()); // clean

class Message {
  constructor(subject, body) {
    this.subject = subject;
    this.body = body;
  }
}
class Reply extends Message {
  constructor(body) {
    super('Re: your ticket', body);
  }
}
const reply = new Reply(source());
sink(reply.subject); // clean
sink(reply.body); // tainted

const Taggable = (Base) => class extends Base {
  tags = [];
  tag(name) {
    this.tags.push(name);
    return this;
  }
};
class Ticket extends Taggable(Message) {}
const ticket = new Ticket('Login', 'Cannot log in').tag('auth').tag(source());
sink(ticket.tags.join()); // tainted
sink(ticket.body); // clean

class Toolbar {
  hint = source();
  onHover = () => this.hint;
}
const { onHover } = new Toolbar();
sink(onHover()); // tainted
