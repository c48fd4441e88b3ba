class Session {
  static #current;
  static cookieName = 'sid';
  static seed;
  static {
    this.seed = source();
  }
  #token;
  #scope = 'read';
  token = '[redacted]';
  constructor(token) {
    this.#token = token;
  }
  static from(token) {
    return new this(token);
  }
  static login(token) {
    Session.#current = new Session(token);
  }
  static get current() {
    return Session.#current;
  }
  #bearer() {
    return `Bearer ${this.#token}`;
  }
  header() {
    return this.#bearer();
  }
  get scope() {
    return this.#scope;
  }
  copyTo(other) {
    other.#token = this.#token;
  }
}
class AdminSession extends Session {}

const user = Session.from(source());
sink(user.header()); // tainted
sink(user.scope); // clean
sink(user.token); // clean
sink(Session.from('demo').header()); // clean
sink(AdminSession.from(source()).header()); // tainted
sink(AdminSession.seed); // tainted
sink(Session.cookieName); // clean

Session.login(source());
sink(Session.current.header()); // tainted

const spare = new Session('');
user.copyTo(spare);
sink(spare.header()); // tainted
