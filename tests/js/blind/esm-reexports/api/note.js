export default class {
  constructor(body) {
    this.body = body;
  }
}
