export class Mailer {
  send(to: string, subject: string): void {
    sink(to); // tainted
    sink(subject); // clean
  }
}
