import config from '@config';
import { UserService, type User } from '@app/services';
import { Mailer } from './src/mailer.js';

const service = new UserService(new Mailer());
const user: User = service.register(source());
sink(user.email); // tainted
sink(user.plan); // clean
sink(config.apiKey); // tainted
sink(config.name); // clean
