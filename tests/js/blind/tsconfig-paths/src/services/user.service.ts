import type { Mailer } from '@app/mailer';
import config from '@config';

export interface User {
  email: string;
  plan: 'free' | 'paid';
}

export class UserService {
  constructor(private readonly mailer: Mailer) {}

  register(email: string): User {
    this.mailer.send(email, `Welcome to ${config.name}`);
    sink(`${config.apiKey}:register`); // tainted
    return { email, plan: 'free' };
  }
}
